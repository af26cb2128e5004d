"""The packet's tab, its download, and the page that checks one."""

from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from companies.access import SignedInRequest, allow, signed_in
from core import files
from core.pdf import INSTALL_ADVICE, pdf_available
from filings.packet.forms import CheckForm
from filings.packet.issuing import find_packet, request_packet
from filings.packet.recognition import NOT_ISSUED, recognize
from filings.viewing import Viewing, any_reader


@allow(any_reader)
def page(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    if request.method == "POST":
        if pdf_available():
            request_packet(viewing)
        return redirect(viewing.url("packet:page"))
    packet = find_packet(viewing)
    context = {
        "viewing": viewing,
        "packet": packet,
        "install_advice": "" if pdf_available() else INSTALL_ADVICE,
        "made_before": viewing.filing.packets.filter(
            version=viewing.version, file__isnull=False, key__isnull=False
        ).exists(),
        "page_url": viewing.url("packet:page"),
        "download_url": viewing.url("packet:download"),
        "versions": viewing.filing.versions.defer("content").order_by("-number"),
    }
    return render(request, "filings/packet/page.html", context)


@allow(any_reader)
def download(request: SignedInRequest, viewing: Viewing) -> HttpResponseBase:
    packet = find_packet(viewing)
    if packet and packet.file:
        return files.download(packet.file)
    return redirect(viewing.url("packet:page"))


@signed_in
def check(request: SignedInRequest) -> HttpResponse:
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = CheckForm(request.user, *sent)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        issued = recognize(form.digest())
        context = {
            "form": CheckForm(request.user),
            "checked": form.cleaned_data["file"] or form.digest(),
            "verdict": issued.verdict if issued else NOT_ISSUED,
            "issued": issued,
            "described": issued and issued.may_be_described_to(request.user),
        }
    return render(request, "filings/packet/check.html", context)
