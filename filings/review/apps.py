from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "filings.review"

    def ready(self) -> None:
        from companies import log
        from companies.navigation import add_link
        from core.periodic import every_minute
        from filings import plugins
        from filings.review import digests, integrity, mail, panels, reminders, wording

        plugins.after_action += [digests.keep_digest, mail.tell_of_action]
        plugins.altered_parts.append(integrity.altered_parts)
        log.SENTENCES |= wording.LOG_SENTENCES
        panels.register()
        every_minute(reminders.send_reminders)
        add_link("Desk", "review:desk", shown_to=lambda roles: roles.states, order=20)
        add_link(
            "Certification",
            "review:wordings",
            shown_to=lambda roles: roles.is_administrator,
            order=88,
        )
