"""The sign-in pages that allauth does not give, and a person's own account."""

from allauth.account import views as allauth
from allauth.account.utils import perform_login
from allauth.mfa.base import views as mfa
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import logout
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from companies import invitations
from companies.access import SignedInRequest, allow, public, signed_in
from companies.models import ApiToken, User
from companies.signin.forms import FirstPasswordForm, TokenForm
from companies.signin.two_factor import has_two_factor
from companies.tokens import issue_token, revoke_token
from core.error_pages import error_page
from core.forms import posted
from core.limits import client_address, limit_rate

DEMO_ACCOUNTS = {
    "preparer@example.com": "Fills in a company's filing",
    "signer@example.com": "Certifies and submits it",
    "reviewer@example.com": "Reviews it for Connecticut",
    "other-signer@example.com": "Signs for another company",
    "other-reviewer@example.com": "Reviews for Ohio",
    "admin@example.com": "Manages people and roles",
}


def _demo_people() -> QuerySet[User]:
    emails = DEMO_ACCOUNTS if settings.DEMO else ()
    return User.objects.filter(email__in=emails, is_active=True)


@public
def sign_in(request: HttpRequest) -> HttpResponse:
    present = set(_demo_people().values_list("email", flat=True))
    context = {
        "demo_accounts": [each for each in DEMO_ACCOUNTS.items() if each[0] in present],
        "has_nobody": not User.objects.exists(),
    }
    return allauth.LoginView.as_view(extra_context=context)(request)


@public
def demo_sign_in(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        raise Http404
    return _start(request, get_object_or_404(_demo_people(), email=request.POST.get("email")))


@public
def enter_code(request: HttpRequest) -> HttpResponse:
    # allauth takes a form without a code for a security key, which this site does not offer.
    if request.method == "POST" and "code" not in request.POST:
        return redirect("mfa_authenticate")
    return mfa.authenticate(request)


@public
def reset_password(request: HttpRequest) -> HttpResponse:
    if not settings.MAIL_IS_SET_UP:
        return render(request, "account/password_reset_no_mail.html")
    return allauth.password_reset(request)


@public
def accept_invitation(request: HttpRequest, secret: str) -> HttpResponse:
    limit_rate(f"invitation:{client_address(request)}", limit=30)
    person = invitations.invited_person(secret)
    if person is None:
        advice = "Sign in if you have chosen a password, or else ask the administrator for another."
        return error_page(request, 404, "This invitation has been used, or has expired", advice)
    form = FirstPasswordForm(posted(request))
    if form.is_valid():
        return _start(request, invitations.accept(secret, form.cleaned_data["password1"]))
    return render(request, "account/invitation.html", {"form": form, "person": person})


def _start(request: HttpRequest, person: User) -> HttpResponse:
    logout(request)
    return perform_login(request, person)


@signed_in
def account(request: SignedInRequest) -> HttpResponse:
    person, new_token = request.user, ""
    form = TokenForm(posted(request))
    if form.is_valid():
        limit_rate(f"tokens:{person.pk}", limit=10)
        new_token, form = issue_token(person, form.cleaned_data["name"]), TokenForm()
    context = {
        "roles": [
            *person.company_roles.select_related("company"),
            *person.reviewer_roles.select_related("state"),
        ],
        "has_two_factor": has_two_factor(person),
        "tokens": person.tokens.all(),
        "new_token": new_token,
        "form": form,
        "idle_minutes": settings.SESSION_COOKIE_AGE // 60,
    }
    return render(request, "account/account.html", context)


@signed_in
def change_password(request: SignedInRequest) -> HttpResponse:
    if not request.user.has_usable_password():
        messages.info(request, "This account has no password.")
        return redirect("account")
    return allauth.PasswordChangeView.as_view(success_url=reverse("account"))(request)


@signed_in
def to_account(request: HttpRequest) -> HttpResponse:
    """allauth returns people to its two-factor index, which here is part of the account page."""
    return redirect("account")


def _own_token(request: SignedInRequest, token_id: int) -> dict[str, ApiToken]:
    return {"token": get_object_or_404(request.user.tokens, pk=token_id)}


@allow(_own_token)
@require_POST
def revoke(request: SignedInRequest, token: ApiToken) -> HttpResponse:
    revoke_token(token, request.user)
    messages.success(request, f"The token “{token.name}” no longer works.")
    return redirect("account")
