"""Only the allauth views named here exist: there is no sign-up, and no changing an address."""

from allauth.account import views as account
from allauth.mfa.base import views as mfa
from allauth.mfa.recovery_codes import views as recovery
from allauth.mfa.totp import views as totp
from django.urls import include, path, re_path

from companies.access import public, signed_in
from companies.signin import views

password = [
    path("", views.change_password, name="account_change_password"),
    path("confirm/", signed_in(account.reauthenticate), name="account_reauthenticate"),
    path("reset/", views.reset_password, name="account_reset_password"),
    path("reset/sent/", public(account.password_reset_done), name="account_reset_password_done"),
    path(
        "reset/done/",
        public(account.password_reset_from_key_done),
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^reset/key/(?P<uidb36>[0-9A-Za-z]{1,12})-(?P<key>.+)/$",
        public(account.password_reset_from_key),
        name="account_reset_password_from_key",
    ),
]
two_factor = [
    path("", views.to_account, name="mfa_index"),
    path("code/", views.enter_code, name="mfa_authenticate"),
    path("confirm/", signed_in(mfa.reauthenticate), name="mfa_reauthenticate"),
    path("on/", signed_in(totp.activate_totp), name="mfa_activate_totp"),
    path("off/", signed_in(totp.deactivate_totp), name="mfa_deactivate_totp"),
    path("recovery/", signed_in(recovery.view_recovery_codes), name="mfa_view_recovery_codes"),
    path(
        "recovery/new/",
        signed_in(recovery.generate_recovery_codes),
        name="mfa_generate_recovery_codes",
    ),
]
urlpatterns = [
    path("account/", views.account, name="account"),
    path("account/sign-in/", views.sign_in, name="account_login"),
    path("account/sign-in/demo/", views.demo_sign_in, name="demo_sign_in"),
    path("account/sign-out/", public(account.logout), name="account_logout"),
    path("account/invitation/<str:secret>/", views.accept_invitation, name="accept_invitation"),
    path("account/tokens/<int:token_id>/revoke/", views.revoke, name="revoke_token"),
    path("account/password/", include(password)),
    path("account/two-factor/", include(two_factor)),
]
