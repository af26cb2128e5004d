from django.apps import AppConfig


class TransferConfig(AppConfig):
    name = "filings.transfer"

    def ready(self) -> None:
        from core.periodic import every_minute
        from filings import plugins
        from filings.transfer import importing, panels

        plugins.tabs.append(panels.tab)
        plugins.next_steps.append(panels.head_start)
        every_minute(importing.forget_old_previews)
