"""Pages for projects and their members."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.accounts.views import signed_in
from apps.core import services
from apps.core.access import MANAGERS, READERS, Actor, may_create_projects, visible_projects
from apps.core.errors import Invalid
from apps.core.models import Role
from apps.core.visits import Visit, project_view


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return JsonResponse({"status": "ok"})


def projects(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    roles = {member.project_id: member.get_role_display() for member in user.memberships.all()}
    context = {
        "projects": [(p, roles.get(p.id, _("Administrator"))) for p in visible_projects(user)],
        "may_create": may_create_projects(Actor.of(user)),
    }
    return render(request, "projects/list.html", context)


def new_project(request: HttpRequest) -> HttpResponse:
    actor = Actor.of(signed_in(request))
    if not may_create_projects(actor):
        refusal = _("Only administrators and managers can create projects.")
        return render(request, "refused.html", {"refusal": refusal}, status=403)
    errors = {}
    if request.method == "POST":
        try:
            names = ("key", "name", "description", "template")
            typed = (request.POST.get(name, "") for name in names)
            project = services.create_project(actor, *typed)
        except Invalid as invalid:
            errors = invalid.by_field()
        else:
            messages.success(request, _("The project is created. Add its members."))
            return redirect("members", project.key)
    context = {"typed": request.POST, "errors": errors, "templates": services.PROJECT_TEMPLATES}
    return render(request, "projects/new.html", context, status=400 if errors else 200)


@project_view(get=MANAGERS, post=MANAGERS)
def project_settings(request: HttpRequest, visit: Visit) -> HttpResponse:
    project, errors = visit.project, {}
    typed = {
        name: request.POST.get(name, getattr(project, name)) for name in ("name", "description")
    }
    if request.method == "POST":
        try:
            services.describe_project(project, visit.actor, **typed)
        except Invalid as invalid:
            project.refresh_from_db()
            errors = invalid.by_field()
        else:
            messages.success(request, _("Saved."))
            return redirect(project)
    context = {"typed": typed, "errors": errors}
    return render(request, "projects/settings.html", context, status=400 if errors else 200)


@project_view(get=READERS, post=MANAGERS)
def members(request: HttpRequest, visit: Visit) -> HttpResponse:
    project, typed = visit.project, request.POST
    action, name, role = (typed.get(key, "") for key in ("action", "username", "role"))
    errors, password = {}, ""
    if request.method == "POST":
        try:
            if action == "create":
                full_name = typed.get("full_name", "")
                password = services.add_new_account(project, visit.actor, name, full_name, role)
            else:
                user = services.find_user(name)
                services.set_role(project, visit.actor, user, None if action == "remove" else role)
                messages.success(request, _("The members are updated."))
                left = action == "remove" and user == visit.actor.user
                return redirect("projects") if left else redirect("members", project.key)
        except Invalid as invalid:
            errors = {action: [problem.message for problem in invalid.problems]}
    context = {
        "members": project.members.select_related("user").order_by("user__username"),
        "roles": Role.choices,
        "errors": errors,
        "typed": {action: typed} if errors else {},
        "created": {"name": name, "password": password} if password else None,
    }
    return render(request, "projects/members.html", context, status=400 if errors else 200)


@project_view(get=MANAGERS)
def suggest_accounts(request: HttpRequest, visit: Visit) -> JsonResponse:
    typed = request.GET.get("q", "").replace("\0", "")
    found = User.objects.filter(is_active=True, username__icontains=typed).exclude(
        memberships__project=visit.project
    )
    options = [
        {"value": u.username, "note": u.get_full_name()} for u in found.order_by("username")[:10]
    ]
    return JsonResponse({"options": options})
