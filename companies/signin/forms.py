from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password

PASSWORD_ADVICE = "At least 12 characters. A few unrelated words work well."


def _new_password(label: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, strip=False, max_length=1000, widget=widget, **options)


class FirstPasswordForm(forms.Form):
    password1 = _new_password("Password", help_text=PASSWORD_ADVICE, validators=[validate_password])
    password2 = _new_password("Password again")

    def clean_password2(self) -> str:
        again = self.cleaned_data["password2"]
        if again != self.data.get("password1"):
            raise forms.ValidationError("The two passwords differ.")
        return again


class TokenForm(forms.Form):
    name = forms.CharField(label="What the token is for", max_length=100)
