from django.apps import AppConfig


class CapitalConfig(AppConfig):
    name = "filings.capital"

    def ready(self) -> None:
        from companies.navigation import add_link
        from filings import plugins
        from filings.capital import panels

        plugins.tabs.append(panels.tab)
        plugins.overview_panels.append(panels.on_overview)
        plugins.page_tools.append(panels.on_worksheet_page)
        add_link(
            "Factor sets", "capital:sets", shown_to=lambda roles: roles.is_administrator, order=86
        )
