"""The approvals and the document register."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.reports.pdf.case.links import link, links
from apps.reports.pdf.document import Block, Table, anchor, heading, note
from apps.reports.snapshot_format import Snapshot


def approvals(snapshot: Snapshot, number: str) -> Iterator[Block]:
    title = _("Approvals")
    if not snapshot["approvals"]:
        yield heading(1, title, number)
        yield note(_("No claim has been approved or returned yet."))
        return
    lead = _(
        "The latest decision on each claim. Its basis is the digest of the content that was "
        "decided on. An approval is valid only while the claim’s state is “Approved”."
    )
    yield heading(1, title, number, lead=lead)
    table = Table(
        ((_("Claim"), 15), (_("Decision"), 18), (_("Comment and basis"), 55), (_("State now"), 12))
    )
    for approval in snapshot["approvals"]:
        context = {
            "approval": approval,
            "claim": link("claim", approval["claim"]),
            "requirement": link("requirement", approval["requirement"]),
            "lapsed": approval["decision"] == "approve" and approval["state"] != "approved",
        }
        yield Block("pdf/case/approval_row.html", context, table, name=approval["claim"])


def document_register(snapshot: Snapshot, number: str) -> Iterator[Block]:
    yield heading(1, _("Document register"), number)
    if snapshot["sources"]:
        yield heading(2, _("Source documents"), f"{number}.1")
        table = Table(((_("Ref"), 17), (_("Document"), 67), (_("Issue"), 16)))
        for source in snapshot["sources"]:
            yield Block("pdf/case/source_row.html", {"source": source}, table, name=source["ref"])
        yield heading(2, _("Evidence"), f"{number}.2")
    if not snapshot["documents"]:
        yield note(_("No document has been registered."))
    table = Table(((_("Ref"), 17), (_("Document"), 67), (_("Status"), 16)))
    for document in snapshot["documents"]:
        facts = (
            (_("Form"), document["form"]),
            (_("Type"), document["type"]),
            (_("Source"), document["source"]),
            (_("Reference"), document["reference"]),
            (_("Issue"), document["issue"]),
            (_("Date"), document["date"]),
            (_("File"), document["file_name"]),
            (_("Revision"), document["file_revision"]),
            (_("Expires"), document["expires"]),
        )
        context = {
            "document": document,
            "anchor": anchor("document", document["ref"]),
            "facts": [(label, value) for label, value in facts if value],
            "claims": links("claim", document["claims"]),
        }
        yield Block("pdf/case/document_row.html", context, table, name=document["ref"])
