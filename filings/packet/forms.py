"""Naming a packet to check, by the file or by its hash."""

from typing import Any

from django import forms

from companies.models import User
from core.files import measure
from filings.models import Version
from filings.rights import visible_filings


class CheckForm(forms.Form):
    file = forms.FileField(
        label="Packet",
        required=False,
        help_text="The PDF as it was downloaded. It is not kept.",
        widget=forms.FileInput(attrs={"accept": ".pdf,application/pdf"}),
    )
    sha256 = forms.RegexField(
        r"^[0-9a-fA-F]{64}$",
        label="Or the file's SHA-256",
        required=False,
        strip=True,
        help_text="For a file too large to send. This is the hash of the PDF file itself, as "
        "sha256sum or Get-FileHash gives it, and not the version's hash on its cover.",
        error_messages={"invalid": "A SHA-256 is 64 characters, each 0 to 9 or a to f."},
    )

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.user = user

    def clean_sha256(self) -> str:
        sha256: str = self.cleaned_data["sha256"].lower()
        versions = Version.objects.filter(filing__in=visible_filings(self.user))
        if sha256 and (version := versions.filter(sha256=sha256).first()):
            raise forms.ValidationError(
                f"That is the hash of version {version.number} of {version.filing}, which any "
                "document could print. To check a packet, give the file or the file's own hash."
            )
        return sha256

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not self.errors and bool(given["file"]) == bool(given["sha256"]):
            raise forms.ValidationError("Choose a file or give its SHA-256, but not both.")
        return given

    def digest(self) -> str:
        if (upload := self.cleaned_data["file"]) is None:
            return str(self.cleaned_data["sha256"])
        return measure(upload).sha256
