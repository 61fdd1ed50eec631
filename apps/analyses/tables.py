from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.analyses import inputs
from apps.analyses.kinds import ANALYSES, INPUT
from apps.analyses.models import Result
from apps.analyses.queries import working_of
from apps.core.canonical import Values
from apps.core.fields import Field, Refs
from apps.core.visits import Visit
from apps.records.forms import RecordForm
from apps.records.tables import Table
from ramscase.methods.catalogue import METHODS
from ramscase.methods.method import Method
from ramscase.methods.mtbf import MTBF


class AnalysisForm(RecordForm):
    """The record's own fields, and one for each input of its method."""

    sections = [(_("About the calculation"), ["title", "ref", "source", "item", "category"])]

    @property
    def method(self) -> Method:
        return METHODS.get(self.seen["method"] or self.request.GET.get("method", ""), MTBF)

    def declare(self) -> dict[str, Field]:
        own = {INPUT + one.name: inputs.field_of(one) for one in self.method.own_inputs}
        return super().declare() | own

    def layout(self) -> Sequence[tuple[Any, Sequence[str]]]:
        unasked = "category" if self.method.by_category and not self.seen["category"] else ""
        return [
            (self.method.title, [INPUT + one.name for one in self.method.own_inputs]),
            *((title, [n for n in names if n != unasked]) for title, names in super().layout()),
        ]

    def texts_of(self, values: Values, refs: Refs) -> dict[str, str]:
        texts = inputs.texts_of(self.method, values["inputs"])
        return super().texts_of(values, refs) | {INPUT + n: text for n, text in texts.items()}

    def given(self) -> Values:
        changed = inputs.read_inputs(self.method, self.typed, INPUT)
        if self.record and not changed:
            return super().given()
        return super().given() | {
            "method": self.method.name,
            "inputs": self.seen["inputs"] | changed,
        }


class AnalysisTable(Table):
    form_class = AnalysisForm
    template = "analyses/grid.html"
    detail_template = "analyses/detail.html"
    takes_rows = False
    introduction = _("The worker computes each one again whenever its inputs change.")
    methods = list(METHODS.values())

    def detail_context(self, visit: Visit, record: Any) -> dict[str, Any]:
        return {"working": working_of(record, Result.objects.filter(analysis=record).first())}


AnalysisTable(ANALYSES)
