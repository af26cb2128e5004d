from django.apps import AppConfig


class CapitalConfig(AppConfig):
    name = "filings.capital"
