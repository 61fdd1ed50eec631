"""Ratings, scales, rates in the grid, and the results page."""

import re
from html import unescape
from xml.etree import ElementTree

import pytest

from apps.core import dependencies
from apps.core.errors import Invalid
from apps.fmea import pictures
from tests.support.case import fresh

JSON = "application/json"


def rate(case, ref, before, after=()):
    names = ("severity", "occurrence", "detection")
    values = dict(zip(names, before, strict=False))
    values |= {f"{name}_after": value for name, value in zip(names, after, strict=False)}
    return case.edit(case.get("failure-modes", ref), **values)


def set_scales(case, **given):
    program, address = case.program("engineer"), case.routes + "fmea-scales/"
    return program.patch(
        address, {"revision": program.get(address).json()["revision"]} | given, JSON
    )


def test_rpn_and_standing(door):
    for before, after, expected in [
        ((4, 3), (), (None, None, "unrated")),
        ((4, 3, 1), (), (12, None, "within")),
        ((4, 3, 2), (4, 1), (24, None, "over")),
        ((4, 3, 2), (4, 1, 2), (24, 8, "within")),
    ]:
        mode = rate(door, "hums", before, after)
        assert (mode.rpn, mode.rpn_after, mode.standing) == expected
    for wrong in (0, 5, 2.5):
        with pytest.raises(Invalid, match="from 1 to 4"):
            rate(door, "hums", [wrong])


def test_scales_change_every_rpn_but_keep_values_in_use(door):
    mode = rate(door, "hums", (4, 3, 2))
    assert (
        set_scales(door, limit=60, detection={"low": 1, "high": 6, "reversed": True}).json()[
            "revision"
        ]
        == 1
    )
    assert (fresh(mode).rpn, fresh(mode).standing) == (4 * 3 * 5, "within")
    assert dependencies.wrongly_stored(door.project) == []
    door.edit(mode, archived=True)
    assert "hums (archived)" in set_scales(door, severity={"low": 1, "high": 3}).text
    for wrong in ({"limit": "x"}, {"severity": []}, {"severity": {"low": 4, "high": 4}}, {"a": 1}):
        assert set_scales(door, **wrong).status_code == 400
    assert set_scales(door, limit=1, revision=0).status_code == 409


def test_the_scales_page_keeps_what_was_typed(door):
    browser, address = door.browser("engineer"), door.pages + "fmea-scales/"
    names = ("severity", "occurrence", "detection")
    form = {f"{n}-{end}": v for n in names for end, v in (("low", 1), ("high", 10))}
    refused = browser.post(address, form | {"severity-meanings": "11 = Deadly"})
    assert refused.status_code == 400
    assert "11 = Deadly" in refused.text
    assert browser.post(address, form | {"severity-meanings": "10 = Deadly"}).status_code == 302
    assert type_in(door, hums={"severity": "deadly"}).status_code == 200
    assert door.get("failure-modes", "hums").severity == 10


def type_in(case, **cells):
    browser, edits = case.browser("engineer"), []
    for ref, typed in cells.items():
        page = browser.get(f"{case.pages}failure-modes/?ref={ref}").text
        edits.append({"handle": re.search('data-handle="(.*?)"', page)[1], "cells": typed})
    body = {"edits": edits, "rows": [], "columns": ["ref", "rate"]}
    return browser.post(case.pages + "failure-modes/edit/", body, JSON)


def test_an_items_rate_is_held_once(door):
    assert type_in(door, hums={"rate": "10"}).status_code == 200
    # 10 FPMH × 4 doors × 2 drives × 2 motors × 25 %.
    stalls = door.get("failure-modes", "stalls")
    assert (stalls.criticality, stalls.criticality_unit) == (40, "FPMH")
    assert door.get("failure-modes", "dead").criticality == 60
    assert "has one rate" in type_in(door, hums={"rate": "1"}, stalls={"rate": "2"}).text
    assert "has one rate" in type_in(door, hums={"item": "LAMP", "rate": "3"}).text
    assert "needs its unit" in type_in(door, hums={"item": "DRIVE", "rate": "3"}).text
    assert door.get("item-rates", "MOTOR").rate == 10
    query = {"rate_unit": "FIT", "sort": "rate", "q": "sheet"}
    found = door.program("viewer").get(door.routes + "failure-modes/", query).json()["results"]
    assert [row["ref"] for row in found] == ["dead", "slow"]


def test_warnings_and_cells_open_their_rows(door):
    rate(door, "stalls", (4, 3, 2))
    rate(door, "dead", (4, 2, 1))
    door.edit(door.get("failure-modes", "slow"), share=0.4)
    browser = door.browser("viewer")
    page = browser.get(door.pages + "fmeca/?item=DOOR").text

    def opened(pattern):
        rows = browser.get(unescape(re.search(f'href="([^"]*)">{pattern}', page)[1])).text
        return re.findall('aria-label="Select ([a-z]+)"', rows)

    assert "20\xa0FPMH to 23\xa0FPMH (incomplete)" in page
    assert "3 modes have no such ratings" in page
    assert opened("Items whose modes") == ["dead", "slow"]
    assert opened("<title>S 4, O 3. Modes: 1; over the limit: 1") == ["stalls"]


def test_results_and_tree_in_the_api(door):
    program = door.program("viewer")
    results = program.get(door.routes + "fmeca/").json()
    assert results["total"]["rate"] == pytest.approx(201e-6)
    tree = program.get(door.routes + "breakdown/").json()["results"]
    assert [(n["ref"], n["level"], n["total_quantity"]) for n in tree[1:4]] == [
        *(("DOOR", 2, 4), ("DRIVE", 3, 8), ("MOTOR", 4, 16))
    ]


def test_the_chart_is_to_scale_and_escapes_text():
    svg = ElementTree.fromstring(pictures.rpn_svg([pictures.Bar('<b>&"', 24, 6, '/?a&b="')], 12))
    before, _label, after, _label = (r.attrib for r in svg.findall("{*}a/{*}rect"))
    assert float(before["width"]) == 4 * float(after["width"])
    assert float(svg.find("{*}line").get("x1")) == float(before["x"]) + float(before["width"]) / 2
    assert svg.find("{*}a/{*}title").text == '<b>&"'
