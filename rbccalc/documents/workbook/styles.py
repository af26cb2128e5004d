"""How the workbook looks, and what each kind of cell accepts."""

from typing import Any

from rbccalc.formula.layout import Cell, Kind

_ACCENT, _MUTED, _RULE = "#17466B", "#555F6B", "#B8C0C9"
_BOX = {"border": 1, "border_color": _RULE}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": _ACCENT, "text_wrap": False},
    "section": {"bold": True, "font_size": 11, "text_wrap": False, "valign": "bottom"},
    "note": {"font_color": _MUTED, "font_size": 9},
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": _ACCENT, "valign": "bottom"},
    "label": {"bottom": 1, "bottom_color": _RULE},
    "key": {"font_color": _MUTED, "font_size": 8, "align": "left", "indent": 1},
    "entered": {**_BOX, "bg_color": "#FFFBE6", "font_color": "#0033A0", "locked": False},
    "computed": {**_BOX, "bg_color": "#EEF1F4", "align": "right"},
}


class Styles:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._made: dict[tuple[object, ...], Any] = {}

    def get(self, look: str, **more: Any) -> Any:
        key = (look, *more.items())
        if key not in self._made:
            plain = {"font_size": 10, "valign": "top", "text_wrap": True}
            self._made[key] = self._book.add_format(plain | _LOOKS[look] | more)
        return self._made[key]

    def for_cell(self, cell: Cell, bold: bool = False) -> Any:
        look = "computed" if cell.computed else "entered"
        return self.get(look, bold=bold, **_display(cell))


def _display(cell: Cell) -> dict[str, Any]:
    if cell.kind is Kind.AMOUNT:
        return {"num_format": "#,##0", "text_wrap": False}
    if cell.kind is Kind.RATIO:
        places = "" if cell.computed else "###"
        return {"num_format": f"0.0{places}%" if cell.percent else f"0.000{places}"}
    if cell.kind is Kind.DATE:
        return {"num_format": "mm/dd/yyyy", "align": "left"}
    # As text, so that an answer typed with a leading = or - is not taken for a formula.
    return {"num_format": "@"}


def validation_for(cell: Cell) -> dict[str, Any] | None:
    if cell.kind is Kind.AMOUNT:
        return {
            "validate": "decimal",
            "criteria": "between",
            "minimum": -1e15,
            "maximum": 1e15,
            "error_message": "Type the amount in dollars, as a number.",
        }
    choices = {
        Kind.YES_NO: ["Y", "N"],
        Kind.MARK: ["X"],
        Kind.CHOICE: [value for value, _ in cell.choices],
    }.get(cell.kind)
    return {"validate": "list", "source": choices} if choices else None


def hint_for(cell: Cell) -> str:
    if cell.kind in (Kind.MODELS, Kind.CHOICE):
        how_many = "One or more, with commas" if cell.kind is Kind.MODELS else "One"
        return f"{how_many}, of: {', '.join(value for value, _ in cell.choices)}."
    return {Kind.YES_NO: "Y or N.", Kind.MARK: "X to mark."}.get(cell.kind, "")
