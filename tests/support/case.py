"""A project worked on through the product's own services."""

from django.core.files.base import ContentFile
from django.test import Client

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
