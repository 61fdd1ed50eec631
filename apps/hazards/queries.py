"""Hazards in the queue, and the plain values of their pictures."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from apps.core.models import Project, Role
from apps.hazards.assessment import Assessment, assess
from apps.hazards.kinds import HAZARDS, PROOF_TONES
from apps.hazards.models import CONTROLLED, Effect, Hazard, HazardState, Measure, Proof
from apps.hazards.ratings import residual_ratings
from apps.requirements.models import Level
from ramscase.methods import integrity, schemes
from ramscase.methods.schemes import Definition

BEFORE, AFTER = "before", "after"
UNRATED = "unrated"
_WAITING = (HazardState.SUBMITTED, HazardState.REOPENED)


def waiting(project: Project) -> QuerySet[Hazard]:
    return HAZARDS.live(project).filter(state__in=_WAITING)


def shown_to_customer(project: Project) -> list[Assessment]:
    hazards = HAZARDS.live(project).filter(decider=Role.CUSTOMER)
    ids = list(
        hazards.filter(state__in=[*_WAITING, HazardState.CLOSED]).values_list("id", flat=True)
    )
    return [one for one in assess(ids).values() if one.is_with_customer]


def placed(project: Project) -> dict[str, dict[str, list[Hazard]]]:
    """The live hazards by the matrix's cell, or UNRATED, before and after measures."""
    measured = Exists(Hazard.measures.through.objects.filter(hazard=OuterRef("id")))
    found: dict[str, dict[str, list[Hazard]]] = {
        BEFORE: defaultdict(list),
        AFTER: defaultdict(list),
    }
    for hazard in HAZARDS.live(project).annotate(has_measures=measured):
        initial = hazard.frequency, hazard.severity
        residual = residual_ratings(hazard, hazard.has_measures).values()
        for when, keys in ((BEFORE, initial), (AFTER, residual)):
            found[when]["|".join(keys) if all(keys) else UNRATED].append(hazard)
    return found


def matrix_values(
    definition: Definition,
    when: str,
    hazards: dict[str, list[Hazard]],
    url: Callable[[str], str] | None = None,
) -> dict[str, Any]:
    """For `pictures.matrix_svg`, from one half of `placed`. `url` gives a cell's address."""
    scales, classes = definition["scales"], {one["key"]: one for one in definition["classes"]}

    def cell(frequency: dict[str, str], severity: dict[str, str]) -> dict[str, Any]:
        path = f"{frequency['key']}|{severity['key']}"
        one, refs = classes[definition["cells"][path]], [h.ref for h in hazards.get(path, ())]
        return {
            **{"key": path, "label": one["label"], "tone": one["tone"]},
            **{"count": len(refs), "hazards": refs},
            "title": f"{frequency['label']}, {severity['label']}: {one['label']} ({len(refs)})",
            "url": url(path) if url and refs else "",
        }

    return {
        "when": when,
        "title": _("Before measures") if when == BEFORE else _("After measures"),
        "corner": _("Severity → Frequency ↓"),
        "columns": [step["label"] for step in scales["severity"]],
        "rows": [
            {"label": row["label"], "cells": [cell(row, column) for column in scales["severity"]]}
            for row in reversed(scales["frequency"])
        ],
        "unrated": len(hazards.get(UNRATED, ())),
    }


def level_of(hazard: Hazard) -> str:
    """Its line of the tally. On the risk graph, "b" is rated and yet has no level."""
    return hazard.integrity_level or ("b" if hazard.risk_class else UNRATED)


def level_tally(definition: Definition, hazards: Sequence[Hazard]) -> list[dict[str, Any]]:
    """The highest level first, and the unrated last."""
    levels = [*integrity.SILS, "b"] if definition["type"] == schemes.RISK_GRAPH else integrity.ASILS
    labels = dict(Level.choices) | {"b": schemes.GRAPH_OUTCOMES["b"], UNRATED: _("Unrated")}
    tones = schemes.LEVEL_TONES | {"b": "red", UNRATED: "hollow"}
    counts = Counter((level_of(hazard), hazard.state in CONTROLLED) for hazard in hazards)
    return [
        {
            **{"key": level, "label": str(labels[level]), "tone": tones[level]},
            **{"count": counts[level, True] + counts[level, False], "open": counts[level, False]},
        }
        for level in (*reversed(levels), UNRATED)
    ]


def bow_tie_values(one: Assessment, url: Callable[[Measure], str] | None = None) -> dict[str, Any]:
    """For `pictures.bow_tie_svg`."""
    hazard, measures = one.record, one.graph.linked(one.record, "measures")

    def lines(text: str) -> list[dict[str, str]]:
        return [{"text": line} for line in text.split("\n") if line.strip()]

    def having(effect: str) -> list[dict[str, str]]:
        return [
            {
                "head": f"{measure.ref}\n{Proof(measure.proof).label}",
                "text": measure.title,
                "tone": PROOF_TONES[measure.proof],
                "url": url(measure) if url else "",
            }
            for measure in measures
            if measure.effect == effect
        ]

    head = f"{hazard.ref} · {one.initial.label if one.initial else _('Unrated')}"
    tone = one.initial.tone if one.initial else "grey"
    return {
        "causes": lines(hazard.causes),
        "preventing": having(Effect.PREVENTS),
        "hazard": [{"head": head, "text": hazard.title, "tone": tone}],
        "mitigating": having(Effect.MITIGATES),
        "consequences": lines(hazard.consequences),
        "unplaced": having(""),
        "labels": {
            "title": _("Bow-tie of %s") % hazard.ref,
            "causes": _("Causes"),
            "preventing": _("Preventing measures"),
            "hazard": _("Hazard"),
            "mitigating": _("Mitigating measures"),
            "consequences": _("Consequences"),
            "unplaced": _("Measures whose effect is not stated"),
            "none": _("None recorded"),
        },
    }
