"""The form of any record. It reads the same text as a grid's cell does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core import files
from apps.core.canonical import Values
from apps.core.changes import Change
from apps.core.drafts import Draft, Outdated
from apps.core.errors import Invalid, Refused
from apps.core.fields import Attachment, Choice, Field, Flag, Link, Prose, Refs, Term
from apps.core.kinds import KINDS, Kind
from apps.core.models import Project, Record
from apps.core.text import clean_text
from apps.records.conflicts import Clash, clash_of, values_at

OWN = "extra."


@dataclass
class Control:
    """One input of a form."""

    name: str
    field: Field
    text: str
    errors: list[str]
    suggest_url: str
    options: list[str]


def options_of(project: Project, field: Field) -> list[tuple[str, str]]:
    """The values that a field can have, each with its label; none when it takes any."""
    if isinstance(field, Flag):
        return [("yes", _("Yes")), ("no", _("No"))]
    if isinstance(field, Term):
        return list(KINDS[field.to].live(project).values_list("ref", "ref"))
    return (
        [(v, str(label)) for v, label in field.choices.items()] if isinstance(field, Choice) else []
    )


def suggest_url(project: Project, field: Field) -> str:
    if not isinstance(field, Link) or isinstance(field, Term):
        return ""
    return reverse("suggest", args=[project.key, field.to])


class RecordForm:
    # (heading, field names). Without any, the form has every field in one group.
    sections: Sequence[tuple[Any, Sequence[str]]] = ()
    has_own_columns = True

    def __init__(
        self,
        request: HttpRequest,
        project: Project,
        kind: Kind,
        record: Record | None = None,
        *,
        prefix: str = "",
        initial: Mapping[str, str] | None = None,
    ) -> None:
        self.request, self.project, self.kind = request, project, kind
        self.record, self.prefix = record, prefix
        self.errors: dict[str, list[str]] = {}
        self.clashes: list[Clash] = []
        posted = request.POST.get(f"{prefix}revision", "")
        self.revision = int(posted[:9]) if posted.isdecimal() else record.revision if record else 0
        self.seen = values_at(kind, record.id, self.revision) if record else dict(kind.blanks)
        self.fields = self.declare()
        self.texts = self.texts_of(self.seen, kind.refs_for([self.seen]))
        # Only what the user changed is written, so that the rest cannot overwrite anything.
        self.typed = dict(initial or {}) if request.method != "POST" else self._changed()
        self._upload: files.StoredFile | None = None

    def declare(self) -> dict[str, Field]:
        named = [name for _heading, names in self.sections for name in names]
        usual = [
            f.name for f in self.kind.stored if f.editor and not f.internal and f.name != "archived"
        ]
        fields = {n: self.kind.field(n) for n in named or usual if n in self.kind.by_name}
        own = self.project.own_columns.get(self.kind.name, ()) if self.has_own_columns else ()
        return fields | {OWN + header: Prose("extra", label=header) for header in own}

    def texts_of(self, values: Values, refs: Refs) -> dict[str, str]:
        texts = {n: f.text(values[n], refs) for n, f in self.fields.items() if n in values}
        return texts | {OWN + header: text for header, text in values["extra"].items()}

    def _changed(self) -> dict[str, str]:
        posted = {
            name: clean_text(self.request.POST.get(self.prefix + name, ""))
            for name, one in self.fields.items()
            if not isinstance(one, Attachment)
            and (self.prefix + name in self.request.POST or one.editor == "flag")
        }
        return {name: text for name, text in posted.items() if text != self.texts.get(name, "")}

    def store_upload(self) -> None:
        """Before the project is locked, since a large file takes a while."""
        if "file" in self.fields and (upload := self.request.FILES.get(f"{self.prefix}file")):
            self._upload = files.store(upload)

    def given(self) -> Values:
        given: Values = {n: text for n, text in self.typed.items() if n in self.kind.by_name}
        if own := {n.removeprefix(OWN): t for n, t in self.typed.items() if n.startswith(OWN)}:
            given["extra"] = self.seen["extra"] | own
        return given | ({"file": self._upload} if self._upload else {})

    def stage(self, change: Change, **fixed: Any) -> Draft:
        """Create or update the record. A refusal is remembered for the page and raised again."""
        try:
            given = self.given() | fixed
            if self.record is None:
                return change.create(self.kind, given, typed=True)
            draft = change.of(self.record, self.revision if given else None)
            return change.update(draft, given, typed=True)
        except Outdated as outdated:
            self._rebase(outdated)
            raise

    def _rebase(self, outdated: Outdated) -> None:
        mine = {str(self.fields[name].label): text for name, text in self.typed.items()}
        self.clashes = [clash_of(outdated, mine)]
        self.revision, self.seen = outdated.draft.record.revision, outdated.draft.values
        self.texts = self.texts_of(self.seen, self.kind.refs_for([self.seen]))

    def explain(self, refusal: Refused) -> None:
        """Put each of this form's problems beside its field."""
        if isinstance(refusal, Invalid):
            for problem in refusal.problems:
                if problem.kind in ("", self.kind.name):
                    known = problem.field in self.fields
                    name, text = (problem.field, problem.message) if known else ("", str(problem))
                    self.errors.setdefault(name, []).append(text)
        elif not isinstance(refusal, Outdated):
            self.errors[""] = [str(refusal)]
        if self._upload:
            self.errors.setdefault("file", []).append(_("Choose the file again."))

    @property
    def general_errors(self) -> list[str]:
        return self.errors.get("", [])

    def layout(self) -> Sequence[tuple[Any, Sequence[str]]]:
        own = [name for name in self.fields if name.startswith(OWN)]
        usual = self.sections or [("", [name for name in self.fields if name not in own])]
        return [*usual, *([(_("Your own columns"), own)] if own else [])]

    def groups(self) -> list[tuple[Any, list[Control]]]:
        texts = self.texts | self.typed
        return [
            (
                heading,
                [
                    Control(
                        self.prefix + name,
                        self.fields[name],
                        texts.get(name, ""),
                        self.errors.get(name, []),
                        suggest_url(self.project, self.fields[name]),
                        [label for _value, label in options_of(self.project, self.fields[name])],
                    )
                    for name in names
                ],
            )
            for heading, names in self.layout()
        ]
