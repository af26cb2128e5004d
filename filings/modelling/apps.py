from django.apps import AppConfig


class ModellingConfig(AppConfig):
    name = "filings.modelling"

    def ready(self) -> None:
        from filings import plugins
        from filings.modelling import panels
        from filings.modelling.tower import diagram, storage
        from filings.packet.additions import additions

        plugins.parts[storage.PART] = storage.tower_document
        plugins.after_action.append(storage.carry_forward)
        plugins.checks.append(storage.check_pages_match_tower)
        plugins.event_sentences[storage.TOWER_CHANGED] = storage.changed_sentence
        plugins.event_sentences[storage.TOWER_CARRIED] = storage.carried_sentence
        plugins.event_sentences[storage.TOWER_CONFIRMED] = storage.confirmed_sentence
        plugins.tabs.append(panels.tab)
        plugins.next_steps.append(panels.head_start)
        plugins.page_tools.append(panels.page_tool)
        plugins.page_panels.append(panels.page_panel)
        plugins.certify_panels += [panels.reminders, panels.tower_panel]
        additions.append(diagram.packet_section)
