from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "studies"

    def ready(self) -> None:
        from companies.navigation import add_link

        add_link("Studies", "studies:home", shown_to=lambda roles: roles.files_or_reviews, order=50)
