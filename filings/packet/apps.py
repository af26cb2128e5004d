from django.apps import AppConfig


class PacketConfig(AppConfig):
    name = "filings.packet"
