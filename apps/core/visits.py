"""The door to every page and route of a project."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponseBase, HttpResponseNotAllowed
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from apps.accounts.models import User
from apps.accounts.views import signed_in
from apps.core import access
from apps.core.access import Actor, Roles, require_role, role_in
from apps.core.changes import bring_up_to_date
from apps.core.errors import Forbidden, Refused
from apps.core.models import Project

View = Callable[..., HttpResponseBase]


@dataclass(frozen=True)
class Visit:
    project: Project
    actor: Actor
    role: str

    @property
    def can_read(self) -> bool:
        return self.role in access.READERS

    @property
    def can_comment(self) -> bool:
        return self.role in access.TEAM

    @property
    def can_edit(self) -> bool:
        return self.role in access.EDITORS

    @property
    def can_decide(self) -> bool:
        return self.role in access.ASSESSORS

    @property
    def can_manage(self) -> bool:
        return self.role in access.MANAGERS


def enter(user: User, key: str) -> Visit:
    """To someone outside it, a project does not exist."""
    project, actor = Project.objects.filter(key=key).first(), Actor.of(user)
    role = role_in(project, actor) if project else None
    if project is None or role is None:
        raise Http404
    bring_up_to_date(project)
    return Visit(project, actor, role)


def back(request: HttpRequest, otherwise: str) -> str:
    """Where the user asked to return to, if that is one of our own pages."""
    target = request.POST.get("next") or request.GET.get("next") or ""
    ours = target.startswith("/") and url_has_allowed_host_and_scheme(target, None)
    return target if ours else otherwise


def project_view(get: Roles | None = None, post: Roles | None = None) -> Callable[[View], View]:
    """Name the roles for each method. The view gets a Visit in place of the project's key."""
    allowed = {m: r for m, r in {"GET": get, "HEAD": get, "POST": post}.items() if r is not None}

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, key: str, **arguments: Any) -> HttpResponseBase:
            visit = enter(signed_in(request), key)
            request.visit = visit  # type: ignore[attr-defined]
            if request.method not in allowed:
                return HttpResponseNotAllowed(list(allowed))
            try:
                require_role(visit.role, allowed[request.method])
                return view(request, visit, **arguments)
            except Refused as refusal:
                if request.method == "POST" and not isinstance(refusal, Forbidden):
                    messages.error(request, str(refusal))
                    return redirect(back(request, visit.project.get_absolute_url()))
                return render(request, "refused.html", {"refusal": refusal}, status=refusal.status)

        return guarded

    return decorate


def visit_context(request: HttpRequest) -> dict[str, Any]:
    visit = getattr(request, "visit", None)
    return {"visit": visit, "project": visit.project} if visit else {}
