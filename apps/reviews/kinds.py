from apps.core.fields import Choice, Field, Prose, Ref, Structure, Text
from apps.core.kinds import Kind
from apps.reviews.models import Comment, Decision


def _remark() -> list[Field]:
    names = ("subject", "subject_kind", "subject_ref", "by", "at")
    return [Ref("ref"), *(Text(name) for name in names), Prose("comment")]


COMMENTS = Kind(name="comments", model=Comment, listed=False, fields=_remark(), told=("comment",))
DECISIONS = Kind(
    name="decisions",
    model=Decision,
    listed=False,
    fields=[
        *_remark(),
        Choice("act", tones={"submit": "blue", "approve": "green", "return": "red"}),
        Structure("basis"),
        Text("basis_digest"),
    ],
    told=("act", "comment"),
)
