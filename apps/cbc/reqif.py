"""Our answers and the customer's responses, as attributes of a ReqIF export."""

from uuid import UUID

from apps.cbc.kinds import ANSWERS
from apps.core.models import Project
from apps.requirements import reqif
from apps.requirements.answer_headers import IN_REQIF
from apps.requirements.models import Compliance

# Not translated: the customer's tool reads them.
_RESPONSES = {Compliance.ACCEPTED: "Accepted", Compliance.REJECTED: "Rejected"}


def _attributes(project: Project) -> dict[UUID, dict[str, str]]:
    found = {}
    for answer in ANSWERS.live(project).select_related("status"):
        said = {
            "status": answer.status.ref if answer.status else "",
            "comment": answer.comment,
            "deviation": answer.deviation,
        }
        # A response to an answer that has changed since is no response to this one.
        if response := _RESPONSES.get(answer.state):
            said |= {"response": response, "reply": answer.reply}
        found[answer.requirement_id] = {IN_REQIF[name]: text for name, text in said.items()}
    return found


reqif.ANSWERS.append(_attributes)
