"""A tower in words: each treaty's terms, the whole program, and what changed."""

from collections.abc import Iterable
from itertools import groupby

from rbccalc.catloss.terms import PERILS, percent, short_dollars
from rbccalc.catloss.tower import Tower, Treaty
from rbccalc.formula.wording import join

NO_TREATIES = "None"
TERM_LABELS = {
    "name": "Name",
    "inuring": "Inuring order",
    "attachment": "Attachment",
    "limit": "Limit",
    "share": "Share placed",
    "reinstatements": "Reinstatements",
    "aggregate_deductible": "Aggregate deductible",
    "occurrence_limit": "Occurrence limit",
    "zero_charge_share": "Zero-charge part",
    "perils": "Perils",
}


def cover(treaty: Treaty) -> str:
    """As a broker writes it: "95% of $100m xs $50m"."""
    if treaty.kind == "quota_share":
        return f"{percent(treaty.share)} quota share"
    layer = f"{short_dollars(treaty.limit)} xs {short_dollars(treaty.attachment)}"
    return layer if treaty.share == 1 else f"{percent(treaty.share)} of {layer}"


def terms(treaty: Treaty) -> str:
    """Everything but its name, perils and place in the inuring order."""
    basis = {
        "quota_share": "",
        "excess": " per occurrence",
        "aggregate": " in the annual aggregate",
    }
    parts = [cover(treaty) + basis[treaty.kind]]
    if treaty.occurrence_limit:
        parts.append(f"on up to {short_dollars(treaty.occurrence_limit)} of each occurrence")
    if treaty.kind == "excess":
        count = {None: "unlimited", 0: "no"}.get(treaty.reinstatements, treaty.reinstatements)
        parts.append(f"{count} reinstatement{'' if count == 1 else 's'}")
    if treaty.aggregate_deductible:
        parts.append(f"after an annual deductible of {short_dollars(treaty.aggregate_deductible)}")
    if treaty.zero_charge_share:
        parts.append(f"{percent(treaty.zero_charge_share)} with US affiliates or mandatory pools")
    return ", ".join(parts)


def terms_for(tower: Tower, peril: str) -> str:
    """All that decides a peril's recoveries, so equal for towers that recover alike by design."""
    levels = groupby(tower.for_peril(peril).in_inuring_order(), key=lambda treaty: treaty.inuring)
    steps = (sorted((treaty.attachment, terms(treaty)) for treaty in level) for _, level in levels)
    return "; then ".join("; ".join(text for _, text in step) for step in steps) or NO_TREATIES


def program_narrative(tower: Tower, perils: Iterable[str] = PERILS) -> str:
    """A draft of PR027INTA line 1. Perils with the same treaties are described together."""
    perils_by_tower: dict[Tower, list[str]] = {}
    for peril in perils:
        perils_by_tower.setdefault(tower.for_peril(peril), []).append(PERILS[peril])
    return "\n\n".join(_describe(each, join(names)) for each, names in perils_by_tower.items())


def _describe(tower: Tower, perils: str) -> str:
    treaties = tower.in_inuring_order()
    if not treaties:
        return f"No catastrophe treaty covers {perils}."
    order = sorted({treaty.inuring for treaty in treaties})
    lines = [f"For {perils}, the program is:"]
    for treaty in treaties:
        step = f" (step {order.index(treaty.inuring) + 1})" if len(order) > 1 else ""
        lines.append(f"- {treaty.name}{step}: {terms(treaty)}.")
    if len(order) > 1:
        lines.append("Each step applies to the loss that the steps before it leave.")
    layers = [treaty for treaty in treaties if treaty.kind == "excess"]
    if len({layer.inuring for layer in layers}) == 1:
        top = max(layer.attachment + layer.limit for layer in layers)
        lines.append(
            f"Per-occurrence cover attaches at {short_dollars(layers[0].attachment)} and is "
            f"exhausted at {short_dollars(top)} of the loss that it applies to."
        )
    return "\n".join(lines)


def changes(old: Tower, new: Tower) -> list[str]:
    """A sentence for each treaty added, changed or dropped. A new name alone is no change."""
    dropped, unmatched, sentences = list(old.in_inuring_order()), [], []
    for treaty in new.in_inuring_order():
        alike = [each for each in dropped if each.kind == treaty.kind]
        if same := [each for each in alike if not _differences(each, treaty)]:
            dropped.remove(next((each for each in same if each.name == treaty.name), same[0]))
        else:
            unmatched.append(treaty)
    for treaty in unmatched:
        key = (treaty.name.casefold(), treaty.kind)
        if before := next((t for t in dropped if (t.name.casefold(), t.kind) == key), None):
            dropped.remove(before)
            sentences.append(f"{treaty.name}: {'; '.join(_differences(before, treaty))}.")
        else:
            perils = _shown(treaty, "perils")
            sentences.append(f"{treaty.name} was added for {perils}: {terms(treaty)}.")
    return sentences + [f"{treaty.name} was dropped: {terms(treaty)}." for treaty in dropped]


def _differences(old: Treaty, new: Treaty) -> list[str]:
    return [
        f"{label.lower()} went from {_shown(old, term)} to {_shown(new, term)}"
        for term, label in TERM_LABELS.items()
        if term != "name" and _shown(old, term) != _shown(new, term)
    ]


def _shown(treaty: Treaty, term: str) -> str:
    value = getattr(treaty, term)
    if term == "perils":
        return join(PERILS[peril] for peril in value)
    if value is None:
        return "unlimited"
    if term in ("inuring", "reinstatements"):
        return str(value)
    return percent(value) if term.endswith("share") else short_dollars(value)
