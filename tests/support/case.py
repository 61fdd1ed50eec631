"""A project worked on through the product's own services."""

from dataclasses import replace
from datetime import timedelta

from django.core.files.base import ContentFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.services import create_token, create_user
from apps.core import files
from apps.core.access import OPERATOR, Actor
from apps.core.changes import changing
from apps.core.kinds import KINDS, kind_of
from apps.core.models import Role
from apps.core.services import create_project, set_role
from apps.evidence import services as evidence
from apps.jobs.running import complete_all
from ramscase.methods.catalogue import METHODS

PASSWORD = "correct horse"


def account(name):
    return User.objects.filter(username=name).first() or create_user(name, PASSWORD)


def stored_file(text, name="report.txt"):
    return files.store(ContentFile(text.encode(), name))


def fresh(record):
    return type(record).objects.get(id=record.id)


class Case:
    def __init__(self, key):
        self.project = create_project(OPERATOR, key, f"Project {key}")
        self.pages = f"/projects/{key}/"
        self.routes = f"/api/v1/projects/{key}/"
        for role in Role.values:
            set_role(self.project, OPERATOR, account(role), role)

    def actor(self, name):
        return Actor.of(account(name))

    def browser(self, name):
        client = Client()
        client.force_login(account(name))
        return client

    def program(self, name):
        return Client(headers={"Authorization": f"Bearer {create_token(account(name))}"})

    def add(self, table, /, by="engineer", **values):
        """Links may be records or refs."""
        with changing(self.project, self.actor(by)) as change:
            draft = change.create(KINDS[table], values, typed=True)
        return fresh(draft.record)

    def edit(self, record, /, by="engineer", **values):
        with changing(self.project, self.actor(by)) as change:
            change.update(change.of(record), values, typed=True)
        return fresh(record)

    def get(self, table, ref):
        return KINDS[table].of(self.project).get(ref=ref)

    def work(self):
        """Do what the worker would."""
        complete_all(self.project)

    def submit(self, *claims):
        evidence.submit(self.project, self.actor("engineer"), [claim.id for claim in claims])

    def decide(self, *claims, act="approve", by="assessor", comment="Read."):
        seen = {claim.id: fresh(claim).basis for claim in claims}
        evidence.decide(self.project, self.actor(by), seen, act, comment, PASSWORD)

    def approve(self, *claims):
        self.submit(*claims)
        self.decide(*claims)

    def url(self, record):
        return kind_of(record).url(self.project, record.id)

    def give_role(self, name, role):
        set_role(self.project, OPERATOR, account(name), role)

    def document(self, **values):
        """Evidence that can carry an approval."""
        return self.add("evidence", **{"reference": "TR-1", "issue": "A"} | values)

    def claim(self, **values):
        """A claim that can be approved, on a requirement and evidence of its own unless given."""
        if "requirement" not in values:
            values["requirement"] = self.add("requirements", text="The door shall close.")
        if "evidence" not in values:
            values["evidence"] = [self.document()]
        return self.add("claims", **{"statement": "It closes."} | values)

    def mtbf_claim(self, target=None, about=None, **inputs):
        """A claim on "MTBF at least 50,000 h at 80 %" and its calculation, not yet computed."""
        asked = {"indicator": "mtbf", "value": 50_000, "unit": "h", "confidence": 0.8}
        requirement = self.add("requirements", text="It shall last.", **asked | (target or {}))
        usual = {"exposure": 1_231_120, "failures": 2, "confidence": 0.8, "cut_off": "fixed"}
        analysis = self.add("analyses", method="mtbf", inputs=usual | inputs, **about or {})
        evidence = self.add("evidence", analysis=analysis)
        return self.claim(requirement=requirement, evidence=[evidence]), analysis

    def change_inputs(self, analysis, **inputs):
        return self.edit(analysis, inputs=fresh(analysis).inputs | inputs)

    def route(self, record):
        return f"{self.routes}{kind_of(record).name}/{record.id}/"


def states(*claims):
    return [fresh(claim).state for claim in claims]


def pass_days(monkeypatch, days):
    later = timezone.now() + timedelta(days=days)
    monkeypatch.setattr(timezone, "now", lambda: later)


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def alter_method(monkeypatch, name, **changes):
    monkeypatch.setitem(METHODS, name, replace(METHODS[name], **changes))


def break_method(monkeypatch):
    alter_method(monkeypatch, "mtbf", compute=lambda inputs: 1 / 0)


def count_queries(request):
    with CaptureQueriesContext(connection) as queries:
        response = request()
    assert response.status_code == 200
    return len(queries)
