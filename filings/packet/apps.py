from django.apps import AppConfig


class PacketConfig(AppConfig):
    name = "filings.packet"

    def ready(self) -> None:
        from companies.navigation import add_link
        from filings import plugins

        plugins.tabs.append(lambda viewing: plugins.Tab("Packet", viewing.url("packet:page"), 80))
        add_link("Check a packet", "packet:check", shown_to=lambda roles: roles.states, order=60)
