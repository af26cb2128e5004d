from allauth.account import views as account
from django.urls import path

from companies.access import public

urlpatterns = [
    path("account/sign-in/", public(account.login), name="account_login"),
    path("account/sign-out/", public(account.logout), name="account_logout"),
]
