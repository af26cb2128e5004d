"""Driving the import and the tower editor as a browser would, through the test client."""

from django import forms
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.support.model_output import layer, tower

# On `ladder()` over 1,000 years, the 1-in-100 of 11m recovers 3m, a third of it free of charge.
ONE_LAYER = tower(layer("8m", "5m", name="Layer 1", reinstatements=1, zero_charge_share=1 / 3))


def as_shown(*shown, **changes):
    """What a browser would post for these forms, with some fields changed. None leaves one out."""
    data = {
        field.html_name: field.value()
        for form in shown
        for field in form
        if not (isinstance(field.field, forms.BooleanField) and not field.value())
    }
    data |= {name.replace("__", "-"): value for name, value in changes.items()}
    return {name: value for name, value in data.items() if value is not None}


def uploads(files):
    """Each is bytes, or a name and bytes."""
    named = {
        role: file if isinstance(file, tuple) else (f"{role}.csv", file)
        for role, file in files.items()
    }
    return {role: SimpleUploadedFile(*file) for role, file in named.items()}


class Wizard:
    """`seen` is the latest page."""

    def __init__(self, client, filing, page="PR027A"):
        self.client, self.filing = client, filing
        self.start_url = reverse("modelling:start", args=[filing.pk, page])

    @property
    def step(self):
        return self.seen.context["step"]

    @property
    def text(self):
        return self.seen.content.decode()

    @property
    def here(self):
        return self.seen.request["PATH_INFO"]

    def post(self, url, data):
        self.seen = self.client.post(url, data, follow=True)
        self.filing.refresh_from_db()
        return self

    def upload(self, **files):
        return self.post(self.start_url, uploads(files))

    def add_model(self, **files):
        return self.post(self.here.replace("questions/", "files/"), uploads(files))

    def answer(self, **changes):
        changes = {"confirmed": "on", "model1__years": "1,000"} | changes
        return self.post(self.here, as_shown(*self.seen.context["questions"].forms, **changes))

    def fill(self):
        assert self.step == "preview", self.text
        context = self.seen.context
        shown = {
            "fill": context["loss_import"].job_id,
            "revision": context["viewing"].filing.revision,
        }
        return self.post(self.here, shown)

    def line(self, number, page="PR027A"):
        return tuple(self.filing.cells.get(f"{page}.{number}.{column}") for column in range(1, 5))
