from django.apps import AppConfig


class FilingsConfig(AppConfig):
    name = "filings"

    def ready(self) -> None:
        from companies.navigation import add_link
        from filings.history import register_sentences
        from filings.tabs import register_tabs

        register_sentences()
        register_tabs()
        add_link(
            "Home",
            "filings:home",
            shown_to=lambda roles: roles.files_or_reviews,
            order=0,
            also_under=("/filings/",),
        )
