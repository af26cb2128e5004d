"""Packets for tests whose subject is not the PDF itself."""

from core.files import store
from filings import plugins
from filings.packet import issuing
from filings.viewing import view_filing


def skip_layout(monkeypatch):
    """Stores each packet's HTML in place of its PDF, which saves seconds. Returns those made."""
    made = []

    def render(html, **options):
        made.append(html)
        return html.encode()

    monkeypatch.setattr(issuing, "render_pdf", render)
    monkeypatch.setattr(issuing, "pdf_available", lambda: True)
    return made


def packet_for(user, filing, version=None):
    return issuing.request_packet(view_filing(user, filing.pk, version))


def attach(monkeypatch, *named_contents):
    """Gives every filing these attachments to PR002 line 2."""
    files = [store(name, content) for name, content in named_contents]
    listed = [
        {"address": "PR002.2", "name": f.name, "size": f.size, "sha256": f.sha256, "file": f.pk}
        for f in files
    ]
    monkeypatch.setitem(plugins.parts, "attachments", lambda filing: listed)
    return files
