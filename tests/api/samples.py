"""One row for each listed kind, from which that kind gets all the tests of test_kinds.py."""

from itertools import count

from apps.core.fields import Links, Term
from apps.core.kinds import KINDS
from apps.records.services import create

# The values of a valid record, without its links. The first is a text that tests may change.
SAMPLES = {
    "items": {"name": "Door", "quantity": 2},
    "requirements": {"text": "It shall close.", "value": 2.5, "due": "2030-01-31"},
    "analyses": {
        "title": "Fleet",
        "method": "test-duration",
        "inputs": {
            **{"target": 1000, "confidence": 0.9, "unit": "h"},
            **{"allowed_failures": 0, "units": 1, "acceleration_factor": 1},
        },
    },
    "evidence": {"title": "Type test", "issue": "B", "planned": True},
    "phases": {"title": "Design"},
    "activities": {"title": "Plan the work", "due": "2030-01-31"},
    "responsibilities": {"title": "Safety manager"},
    "failure-modes": {"mode": "Jams", "severity": 2, "share": 0.25},
    "item-rates": {"source": "Data sheet", "rate": 2.5, "unit": "FIT"},
    "hazards": {"title": "It opens.", "severity": "critical", "principles": ["code-of-practice"]},
    "measures": {"title": "A second lock", "type": "technical"},
    "conditions": {"title": "Test the lock monthly.", "receiver": "Operator"},
    "claims": {"statement": "It closes."},
    "sources": {"title": "Door specification", "issue": "B"},
    "compliance-statuses": {"spellings": "CD", "meaning": "comply"},
    "cbc": {"comment": "Within 3 s.", "owner": "Design"},
}
_WORDS = (f"word {number}" for number in count())


def link_value(link, record):
    if isinstance(link, Term):
        return record.ref
    return [str(record.id)] if isinstance(link, Links) else str(record.id)


def sample_values(case, kind, every_link=False):
    """The kind's sample, with a new record behind each required link, or behind each link."""
    links = [link for link in kind.links if link.required or every_link]
    targets = {link.name: link_value(link, sample(case, KINDS[link.to])) for link in links}
    return SAMPLES[kind.name] | targets | ({"ref": next(_WORDS)} if kind.is_vocabulary else {})


def sample(case, kind, every_link=False, **values):
    given = sample_values(case, kind, every_link) | values
    return create(case.project, case.actor("engineer"), kind, given)
