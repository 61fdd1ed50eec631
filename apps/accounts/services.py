import hashlib
import secrets

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.accounts.models import ApiToken, User


def new_password() -> str:
    letters = "abcdefghjkmnpqrstuvwxyz23456789"
    return "-".join("".join(secrets.choice(letters) for _ in range(5)) for _ in range(3))


def create_user(name: str, password: str, *, full_name: str = "", admin: bool = False) -> User:
    """Raises Django's ValidationError for a bad or taken name or a weak password."""
    user = User(username=name, first_name=full_name, is_superuser=admin)
    if User.objects.filter(username__iexact=name).exists():
        raise ValidationError(_("An account named “%s” already exists.") % name)
    user.full_clean(exclude=["password"])
    set_password(user, password)
    return user


def set_password(user: User, password: str) -> None:
    validate_password(password, user)
    user.set_password(password)
    user.save()


def _sha256(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def create_token(user: User) -> str:
    """The token is shown once; only its hash is kept."""
    token = "rc_" + secrets.token_hex(24)
    ApiToken.objects.create(user=user, sha256=_sha256(token), ending=token[-4:])
    return token


def user_of_token(token: str) -> User | None:
    return User.objects.filter(tokens__sha256=_sha256(token), is_active=True).first()
