"""Digests and hashes are in users' databases: a change here makes every approval stale.

The golden values are `sha256sum` of the text in the comment above each.
"""

from datetime import datetime, timedelta, timezone
from uuid import UUID

from apps.breakdown.kinds import ITEMS
from apps.core.fields import Day, Flag, Links, Number, Structure, Text
from apps.core.graph import basis_digest
from apps.core.history import entry_hash
from apps.core.models import Entry


def test_the_digest_of_a_record(case):
    item = case.add("items", ref="Unsigned", name="Dveře", quantity=2.0, extra={"b": "1", "a": "λ"})
    # ramscase/1\n["items",{"extra":{"a":"λ","b":"1"},"name":"Dveře","quantity":2}]
    assert item.digest == "63676c7fd5b66c6a91d6ecfa9b4deca24637d2124d3bd64340f803c36a64709c"


def test_the_digest_of_a_basis():
    # ramscase/1\n{"a":"y","b":"x"}
    golden = "6173f65615098f53a7ee53848da4ecb48f8736f847fb35c0602d23939e8f1082"
    assert basis_digest({"b": ("claims", 3, "x"), "a": ("evidence", 1, "y")}) == golden


def test_the_hash_of_an_entry():
    entry = Entry(
        project_id=UUID(int=1),
        position=7,
        at=datetime(2024, 5, 30, 14, tzinfo=timezone(timedelta(hours=2))),
        actor_id=3,
        actor_name="inženýr",
        action="changed",
        note="n",
        kind="items",
        record_id=UUID(int=2),
        revision=4,
        digest="d",
        authored=True,
        content='{"a":1}',
    )
    # [1,"p","00000000000000000000000000000001",7,"2024-05-30T12:00:00.000000+00:00",3,"inženýr",
    # "changed","n","items","00000000000000000000000000000002",4,"d",true]\n{"a":1}
    golden = "42018276261f5cec25d89b0ffb78033a7a6de2625621aea000ded0f4180ccf4e"
    assert entry_hash(entry, "p") == golden


def test_a_new_field_changes_no_digest_until_it_is_filled(monkeypatch):
    values = {"name": "Door", "quantity": 1}
    before = ITEMS.digest(values)
    monkeypatch.setattr(ITEMS, "signed", [*ITEMS.signed, "new"])
    for field in (Text, Number, Day, Flag, Links, Structure):
        assert ITEMS.digest(values | {"new": field.blank}) == before
    assert ITEMS.digest(values | {"new": 0}) != before
