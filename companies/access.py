"""Who holds which roles, and the decorators by which a view declares who may use it."""

from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

from django.contrib.auth.views import redirect_to_login
from django.db import connection
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.urls import URLPattern, URLResolver

from companies.models import Company, Role, User
from core.error_pages import send_again_page, sign_in_expired

View = Callable[..., HttpResponseBase]
Loader = Callable[..., dict[str, Any]]
Patterns = TypeVar("Patterns", bound=Iterable[URLPattern | URLResolver])

REVIEWER = "reviewer"
# Plain SQL because this runs on every request, and building it cost more than running it.
ROLES_QUERY = f"""
    SELECT company_id, role FROM companies_companyrole WHERE user_id = %s
    UNION ALL SELECT state_id, '{REVIEWER}' FROM companies_reviewerrole WHERE user_id = %s
"""


class SignedInRequest(HttpRequest):
    """For annotating views that only signed-in people reach."""

    user: User
    htmx: Any


class Roles:
    """A person's roles, read in one query when first needed."""

    def __init__(self, user: Any) -> None:
        self.is_administrator: bool = bool(user.is_active and user.is_administrator)
        # An administrator reads no filing, even if a role was put in the database for them.
        self._user_id = user.pk if user.is_active and not self.is_administrator else None

    @cached_property
    def _rows(self) -> list[tuple[int, str]]:
        if self._user_id is None:
            return []
        with connection.cursor() as cursor:
            cursor.execute(ROLES_QUERY, [self._user_id, self._user_id])
            return cursor.fetchall()

    @cached_property
    def companies(self) -> dict[int, str]:
        """The role held at each company, by company id."""
        return {pk: role for pk, role in self._rows if role != REVIEWER}

    @cached_property
    def states(self) -> set[int]:
        """The ids of the states for which the person reviews."""
        return {pk for pk, role in self._rows if role == REVIEWER}

    @property
    def files_or_reviews(self) -> bool:
        return bool(self._rows)

    def signs_for(self, company_id: int) -> bool:
        return self.companies.get(company_id) == Role.SIGNER


def roles_of(user: Any) -> Roles:
    """Kept on the user object, which each request loads afresh; never in the session."""
    roles = getattr(user, "_roles", None)
    if roles is None:
        roles = user._roles = Roles(user)
    return cast(Roles, roles)


def forget_roles(user: User) -> None:
    """Make the next `roles_of` on this object read the database again."""
    vars(user).pop("_roles", None)


def rule_of(view: View) -> str | None:
    return getattr(view, "access_rule", None)


def _declare(view: View, rule: str, loader: Loader | None = None) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        if loader is None:
            return view(request, **kwargs)
        if not request.user.is_authenticated:
            return ask_to_sign_in(request)
        return view(request, **loader(request, **kwargs))

    vars(guarded)["access_rule"] = rule
    return guarded


def ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    if "HX-Request" in request.headers:
        return sign_in_expired(request)
    if request.method == "POST":
        return send_again_page(request, 401, signed_out=True)
    return redirect_to_login(request.get_full_path())


def public(view: View) -> View:
    """Anyone, signed in or not."""
    return _declare(view, "public")


def by_token(view: View) -> View:
    """An API view that ignores the session and checks a bearer token itself."""
    return _declare(view, "by_token")


def signed_in(view: View) -> View:
    """Any signed-in person. The view must show only what is theirs."""
    return _declare(view, "signed_in", lambda request, **kwargs: kwargs)


def administrator(view: View) -> View:
    def only_administrators(request: HttpRequest, **kwargs: Any) -> dict[str, Any]:
        if not roles_of(request.user).is_administrator:
            raise Http404
        return kwargs

    return _declare(view, "administrator", only_administrators)


def allow(loader: Loader) -> Callable[[View], View]:
    """A signed-in person whom `loader(request, **url_kwargs)` admits.

    The loader raises Http404 for what they may not see and PermissionDenied for what they may
    see but not do. The dict that it returns replaces the view's keyword arguments.
    """
    return lambda view: _declare(view, "allow", loader)


def role_holder(view: View) -> View:
    """Anyone with a role at a company or a state."""

    def only_role_holders(request: HttpRequest, **kwargs: Any) -> dict[str, Any]:
        if not roles_of(request.user).files_or_reviews:
            raise Http404
        return kwargs

    return allow(only_role_holders)(view)


def staff_of_company(view: View) -> View:
    """Anyone with a role at the company. Gives the view `company` in place of `company_id`."""

    def own_company(request: HttpRequest, company_id: int) -> dict[str, Any]:
        if company_id not in roles_of(request.user).companies:
            raise Http404
        return {"company": Company.objects.get(pk=company_id)}

    return allow(own_company)(view)


def declare_all(patterns: Patterns, rule: Callable[[View], View]) -> Patterns:
    """Apply one rule to every view of a library's URL patterns."""
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            declare_all(pattern.url_patterns, rule)
        else:
            pattern.callback = rule(pattern.callback)
    return patterns
