from django.apps import AppConfig

ADMINISTRATION = ("overview", "companies", "groups", "states", "people", "log", "settings")


class CompaniesConfig(AppConfig):
    name = "companies"

    def ready(self) -> None:
        from companies.navigation import add_link
        from companies.signin import receivers  # noqa: F401

        for order, page in enumerate(ADMINISTRATION, start=70):
            add_link(
                page.title(),
                f"companies:{page}",
                shown_to=lambda roles: roles.is_administrator,
                order=order,
            )
