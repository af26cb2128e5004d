from django.apps import AppConfig


class AttestationsConfig(AppConfig):
    name = "attestations"

    def ready(self) -> None:
        from attestations import checks, integrity
        from attestations.attachments import storage
        from attestations.attachments import views as attachments
        from attestations.groups import answers
        from attestations.groups import views as groups
        from attestations.permissions import deciding, panels, reliance
        from companies.navigation import add_link
        from core.periodic import every_minute
        from filings import plugins
        from filings.packet.additions import additions

        plugins.checks.append(checks.check_filing)
        plugins.finding_pages |= dict.fromkeys(panels.FINDINGS, "attestations:own_models")
        plugins.finding_pages[checks.GROUP_ANSWER_CHANGED] = "attestations:group_answer"
        plugins.parts[storage.PART] = storage.attachments_of
        plugins.parts[reliance.PART] = reliance.permissions_relied_on
        plugins.after_action.append(reliance.note_reliance)
        plugins.altered_parts.append(integrity.altered_parts)
        plugins.site_problems.append(integrity.permission_problems)
        for kind in (storage.ATTACHED, storage.DETACHED):
            plugins.event_sentences[kind] = storage.sentence
        plugins.event_sentences |= dict.fromkeys(answers.SENTENCES, answers.sentence)
        plugins.page_tools += [groups.page_tool, attachments.page_tool]
        # First, so that they sit next to the answers that they belong to.
        plugins.page_panels[:0] = [attachments.page_panel, panels.filing_panel]
        plugins.overview_panels.insert(0, panels.filing_panel)
        plugins.overview_panels.append(attachments.whole_panel)
        plugins.certify_panels += [panels.filing_panel, attachments.whole_panel]
        plugins.home_panels.append(panels.home_panel)
        additions.append(reliance.packet_section)
        every_minute(deciding.lapse_old_evidence)
        add_link(
            "Own models",
            "attestations:permissions",
            shown_to=lambda roles: roles.files_or_reviews,
            order=30,
        )
