"""Submitting activities and validating them."""

from collections.abc import Collection, Mapping
from uuid import UUID

from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.errors import Forbidden
from apps.core.models import Project
from apps.lifecycle.assessment import Assessment, assess
from apps.lifecycle.kinds import ACTIVITIES
from apps.lifecycle.models import Activity
from apps.lifecycle.work import names_of
from apps.reviews import services as reviews
from apps.reviews.standing import Standing


def submit(project: Project, actor: Actor, ids: Collection[UUID]) -> list[Standing]:
    return reviews.submit(project, actor, ACTIVITIES, assess, ids)


def own_work(actor: Actor, activity: Activity) -> str:
    """The responsible person is housekeeping, so the rule about authors does not see them."""
    if actor.user and activity.owner.casefold() in map(str.casefold, names_of(actor.user)):
        return _("You are responsible for %s, so another assessor must decide.") % activity.ref
    return ""


def decide(
    project: Project, actor: Actor, seen: Mapping[UUID, str], act: str, comment: str, password: str
) -> None:
    def of_others(ids: Collection[UUID], together: Collection[UUID]) -> dict[UUID, Assessment]:
        assessed = assess(ids)
        for one in assessed.values():
            if reason := own_work(actor, one.record):
                raise Forbidden(reason)
        return assessed

    reviews.decide(project, actor, ACTIVITIES, of_others, seen, act, comment, password)
