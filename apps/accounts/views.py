from typing import cast

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.accounts.services import create_token


def signed_in(request: HttpRequest) -> User:
    """The request's user; the middleware has turned away everyone else."""
    return cast(User, request.user)


def account(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    action = request.POST.get("action")
    form = PasswordChangeForm(user, request.POST if action == "password" else None)
    form.fields["old_password"].widget.attrs.pop("autofocus", None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, _("Your password is changed."))
        return redirect("account")
    if (revoked := request.POST.get("revoke", "")).isdecimal():
        user.tokens.filter(pk=int(revoked)).delete()
        messages.success(request, _("The token is revoked."))
        return redirect("account")
    token = create_token(user) if action == "token" else ""
    context = {"form": form, "token": token, "tokens": user.tokens.order_by("created")}
    return render(request, "accounts/account.html", context)
