from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "studies"

    def ready(self) -> None:
        from companies.navigation import add_link
        from studies.access import may_run_studies

        add_link("Studies", "studies:home", shown_to=may_run_studies, order=50)
