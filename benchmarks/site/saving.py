"""A save from the editor, against a signed-in POST that only updates one row."""

import statistics
import time
from itertools import count
from urllib.parse import urlencode

from django.http import HttpResponse
from django.test import Client, override_settings
from django.urls import include, path, reverse

from benchmarks.site.market import open_draft
from companies.access import SignedInRequest, signed_in
from companies.models import Company
from filings.editing import fingerprint

ROUNDS = 400
# The net loss that sets the hurricane charge, so that every save moves Rcat.
ADDRESS = "PR027B.2.2"


@signed_in
def bare(request: SignedInRequest, company_id: int) -> HttpResponse:
    Company.objects.filter(pk=company_id).update(name=request.POST["name"])
    return HttpResponse("Saved")


urlpatterns = [path("bare/<int:company_id>/", bare), path("", include("rbcweb.urls"))]


def editor_form(address: str, old: object, new: int, revision: int) -> dict[str, str]:
    return {address: f"{new:,}", f"seen:{address}": fingerprint(old), "revision": str(revision)}


@override_settings(ROOT_URLCONF=__name__)
def measure() -> None:
    filing, [person] = open_draft(90_000, people=1)
    client = Client(SERVER_NAME="localhost", headers={"HX-Request": "true"})
    client.force_login(person)
    url, first = reverse("filings:page", args=[filing.pk, "PR027B"]), filing.cells[ADDRESS]
    rounds = []
    for step, revision in zip(range(ROUNDS), count(filing.revision)):
        form = editor_form(ADDRESS, first + step, first + step + 1, revision)
        bare_post = _seconds(client, f"/bare/{filing.company_id}/", {"name": f"Insurer {step}"})
        rounds.append((_seconds(client, url, form), bare_post))
    filing.refresh_from_db()
    if filing.cells[ADDRESS] != first + ROUNDS:
        raise RuntimeError("The saves did not land.")
    save, bare_post = map(statistics.median, zip(*rounds, strict=True))
    print(
        f"Save, recompute, check and answer: {save * 1000:.1f} ms, bare POST "
        f"{bare_post * 1000:.1f} ms, ratio {save / bare_post:.2f} (target: at most 3)",
        flush=True,
    )


def _seconds(client: Client, url: str, form: dict[str, str]) -> float:
    start = time.perf_counter()
    response = client.post(url, urlencode(form), "application/x-www-form-urlencoded")
    if response.status_code != 200:
        raise RuntimeError(f"{url} answered {response.status_code}.")
    return time.perf_counter() - start
