from apps.core.fields import Attachment, Flag, Number, Ref, Text
from apps.core.kinds import Kind
from apps.reports.models import Report

REPORTS = Kind(
    name="reports",
    model=Report,
    listed=False,
    prefix="REP-",
    told=("title", "file", "draft", "shared"),
    fields=[
        Ref("ref"),
        Text("document"),
        Text("round"),
        Text("title"),
        Attachment("file"),
        Flag("draft"),
        Text("made_by"),
        Text("made_at"),
        Number("shows", whole=True),
        Flag("shared", housekeeping=True),
    ],
)
