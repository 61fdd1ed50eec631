"""Putting people and dates to a template's plan."""

from apps.demo.cast import Cast, in_days, rows_of
from apps.lifecycle.kinds import ACTIVITIES, RESPONSIBILITIES

_ACCOUNTS = {"Project manager": "manager", "Independent assessor": "assessor"}


def staff(cast: Cast, plan: str) -> None:
    """Each line has ref, role, days until due, days until done, and document."""
    activities = rows_of(plan, "ref", "owner", "due", "done", "document")
    for row in activities:
        row["owner"] = cast.name_of(row["owner"])
        row |= {name: in_days(int(row[name])) for name in ("due", "done") if row[name]}
    cast.write(ACTIVITIES, activities)
    roles = [
        {"ref": role.ref, "person": cast.name_of(_ACCOUNTS.get(role.title, "engineer"))}
        for role in RESPONSIBILITIES.live(cast.project)
    ]
    cast.write(RESPONSIBILITIES, roles)
