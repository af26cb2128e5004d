"""PR027A to PR027D: a peril's modeled losses and its charge."""

from dataclasses import dataclass
from functools import cache

from rbccalc.formula.edition import Edition
from rbccalc.formula.layout import Cell, Column, Grid, Kind, Page, Question, Questions, Row, ask
from rbccalc.formula.pages.losses import LOSS_HELP, LossLine, loss_grid, loss_lines
from rbccalc.formula.pages.support import models_question
from rbccalc.formula.perils import MODEL_NAMES, OWN_MODEL, Peril


@dataclass(frozen=True)
class ChargeLine:
    number: int
    reference: str
    amount: str
    requirement: str


@dataclass(frozen=True)
class InLieu:
    line: int
    gross: str
    net: str
    method: str
    management: str

    @property
    def addresses(self) -> tuple[str, ...]:
        return self.gross, self.net, self.method, self.management


@dataclass(frozen=True)
class PerilLines:
    """The addresses of a peril's page. A 1-in-1000 line moves every later line down by one."""

    losses: tuple[LossLine, ...]
    loss_addresses: tuple[str, ...]
    basis: str
    net: ChargeLine
    credit: ChargeLine
    aep: ChargeLine
    oep: ChargeLine
    total: ChargeLine
    in_lieu: InLieu | None

    @property
    def charged(self) -> LossLine:
        return self.losses[1]

    @property
    def charge(self) -> str:
        return self.total.requirement


@cache
def peril_lines(edition: Edition, peril: Peril) -> PerilLines:
    page = peril.page
    losses = loss_lines(page, 5 if peril in edition.thousand_year_line else 4, True)
    basis, net, credit, aep, oep, total, lieu = range(len(losses) + 1, len(losses) + 8)

    def line(number: int, reference: str) -> ChargeLine:
        return ChargeLine(number, reference, f"{page}.{number}.6", f"{page}.{number}.7")

    both = f"L({net}) C(7) + L({credit}) C(7)"
    return PerilLines(
        losses=losses,
        loss_addresses=tuple(address for each in losses for address in each.addresses),
        basis=f"{page}.{basis}.5",
        net=line(net, "L(2) C(2)"),
        credit=line(credit, "L(2) C(3) − L(2) C(4)"),
        aep=line(aep, f"{both} if L({basis}) is N, else 0"),
        oep=line(oep, f"{both} if L({basis}) is Y, else 0"),
        total=line(total, f"L({aep}) C(7) + L({oep}) C(7)"),
        in_lieu=InLieu(lieu, *(f"{page}.{lieu}{part}" for part in ("a.8", "a.9", "b", "c")))
        if peril.premium_line
        else None,
    )


def peril_page(edition: Edition, peril: Peril) -> Page:
    lines = peril_lines(edition, peril)
    sections: tuple[Grid | Questions, ...] = (
        loss_grid("Modeled losses", lines.losses, (_models_note(edition, peril),)),
        _basis(lines),
        _charge(edition, peril, lines),
        *(_in_lieu(peril, lines.in_lieu) if lines.in_lieu else ()),
    )
    return Page(
        id=peril.page,
        title=f"Catastrophe risk charge for {peril.name}",
        short_title=peril.title,
        sections=sections,
        intro="Only line 2, the worst year in 100, enters the charge.",
        help=(
            *LOSS_HELP,
            "A blank column 4 counts as zero. Work out columns 3 and 4 the way the company does "
            "when it manages its own net catastrophe risk.",
            "No modeling assumptions are prescribed. Use the exposure data, models and settings "
            "of the company's own risk management, and explain any departure on PR002. An "
            "examination may look at the data, the assumptions, the model and its results.",
            peril.prone_areas,
        ),
        peril=peril,
        informational=peril in edition.informational,
        companion=Questions("Models used", (models_question(edition, peril),)),
    )


def _models_note(edition: Edition, peril: Peril) -> str:
    approved = edition.approved_models[peril.key]
    vendors = ", ".join(MODEL_NAMES[name] for name in approved if name != OWN_MODEL)
    own = " An own model needs the domestic or lead state's written permission."
    return (
        f"Losses come from the company's own exposure data, run through one approved model or a "
        f"blend of several. Approved for {edition.year}: {vendors}."
        + (own if OWN_MODEL in approved else "")
    )


def _basis(lines: PerilLines) -> Questions:
    cell = Cell(
        lines.basis,
        Kind.YES_NO,
        "Occurrence (OEP) basis",
        role="basis",
        choices=(("Y", "Yes, occurrence (OEP)"), ("N", "No, aggregate (AEP)")),
    )
    question = Question(
        str(len(lines.losses) + 1),
        "Are these losses on an occurrence exceedance probability (OEP) basis?",
        cell,
        help="OEP takes each year's largest event; AEP adds up all of a year's events. AEP is "
        "preferred, and OEP is allowed where the company manages its risk that way.",
    )
    return Questions("Basis (column 5)", (question,))


def _charge(edition: Edition, peril: Peril, lines: PerilLines) -> Grid:
    def computed(address: str, label: str, role: str) -> Cell:
        return Cell(address, Kind.AMOUNT, label, role, computed=True)

    def row(line: ChargeLine, caption: str, role: str, factor: object) -> Row:
        cells = (
            computed(line.amount, f"{caption}, amount", f"{role}.amount"),
            str(factor),
            computed(line.requirement, f"{caption}, RBC requirement", f"{role}.requirement"),
        )
        return Row(str(line.number), caption, cells, line.reference)

    total = f"Total {peril.name} risk"
    loss_factor = edition.loss_factor.value
    return Grid(
        "Charge",
        (Column("6", "Amount"), Column("", "Factor"), Column("7", "RBC requirement")),
        (
            row(lines.net, f"Net {peril.name} risk", "net", loss_factor),
            row(lines.credit, "Contingent credit risk", "credit", edition.credit_factor.value),
            row(lines.aep, f"{total} (AEP basis)", "aep", loss_factor),
            row(lines.oep, f"{total} (OEP basis)", "oep", loss_factor),
            Row(
                str(lines.total.number),
                total,
                (None, None, computed(lines.charge, total, "total")),
                lines.total.reference,
                emphasis=True,
            ),
        ),
    )


def _in_lieu(peril: Peril, lieu: InLieu) -> tuple[Grid, Questions]:
    estimate = Row(
        f"{lieu.line}a",
        "Best estimate of the 1-in-100 loss",
        (
            Cell(lieu.gross, Kind.AMOUNT, "In-lieu estimate, direct and assumed"),
            Cell(lieu.net, Kind.AMOUNT, "In-lieu estimate, net"),
        ),
    )
    return (
        Grid(
            "Disclosure in lieu of a model",
            (Column("8", "Direct and assumed"), Column("9", "Net")),
            (estimate,),
            (
                f"Line {lieu.line} is only for a company exempt under PR027INT line "
                f"{peril.premium_line}. The estimate is a disclosure and never enters Rcat.",
            ),
        ),
        Questions(
            "",
            (
                ask(
                    lieu.method,
                    Kind.NARRATIVE,
                    "How the estimate was made",
                    f"How did the company arrive at the estimates on line {lieu.line}a?",
                ),
                ask(
                    lieu.management,
                    Kind.NARRATIVE,
                    "How the risk is managed",
                    f"What does the company do to manage its {peril.name} risk?",
                ),
            ),
        ),
    )
