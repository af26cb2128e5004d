"""From losses to the four columns of a page, for one model or a blend of several."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import floor, hypot, isclose

import numpy as np

from rbccalc.catloss.curves import Curve
from rbccalc.catloss.events import EventLosses
from rbccalc.catloss.frequency import with_more_events
from rbccalc.catloss.recoveries import recover
from rbccalc.catloss.terms import (
    CHARGED_RETURN_PERIOD,
    DEFAULT_SEED,
    DEFAULT_SIMULATED_YEARS,
    RETURN_PERIODS,
    Row,
    percent,
)
from rbccalc.catloss.tower import Tower
from rbccalc.catloss.years import YearLosses, run_starts
from rbccalc.errors import InputError

Losses = Curve | YearLosses | EventLosses
Column = tuple[float | None, ...]

_UNKNOWN: Column = (None,) * len(RETURN_PERIODS)
# Models keep losses in single precision, so a net that equals its gross can come out just above.
_MODEL_ROUNDING = 1e-5
_SAMPLING_NOISE = 0.1


@dataclass(frozen=True)
class Method:
    basis: str = "aep"
    ceded_method: str = "difference"
    seed: int = DEFAULT_SEED
    simulated_years: int = DEFAULT_SIMULATED_YEARS


@dataclass(frozen=True)
class Figures:
    """Each column at each return period, unrounded."""

    gross: Column
    net: Column
    ceded: Column | None = None  # None is gross less net, taken after rounding so the row foots
    zero_charge: Column = _UNKNOWN
    sampling_error: dict[str, float] = field(default_factory=dict)  # at 1-in-100, by column

    def rows(self) -> list[Row]:
        rows = []
        for index, return_period in enumerate(RETURN_PERIODS):
            gross, net = _dollars(self.gross[index]), _dollars(self.net[index])
            ceded = _dollars(self.ceded[index]) if self.ceded else None
            if gross is not None and net is not None:
                net = min(net, gross)
                ceded = ceded if self.ceded else gross - net
            zero = self.zero_charge[index]
            zero_charge = None if ceded is None or zero is None else _part_of(ceded, zero)
            rows.append(Row(return_period, gross, net, ceded, zero_charge))
        return rows


def through_tower(
    gross: Losses, tower: Tower, method: Method, more_often: tuple[str, float] | None = None
) -> Figures:
    """All four columns. `more_often` is a peril and the increase in its events' frequency."""
    if isinstance(gross, Curve):
        if tower.treaties or more_often:
            need = "a change of frequency" if more_often else "the tower"
            raise InputError(
                f"A curve has no events to apply {need} to. Use the model's year table or event "
                "table" + ("." if more_often else ", or give the net losses from the model.")
            )
        return Figures(_column(gross), _column(gross), zero_charge=(0.0,) * len(RETURN_PERIODS))
    losses = _in_years(gross, method)
    if more_often:
        losses = with_more_events(losses, gross, *more_often, method.seed)
    recovered = recover(tower, losses)
    gross_curve = losses.curve(method.basis)
    net_curve = losses.curve(method.basis, losses.loss - recovered.total)
    figures = Figures(
        _column(gross_curve), _column(net_curve), sampling_error=_errors(gross_curve, net_curve)
    )
    if method.ceded_method == "own-curve":
        ceded = _column(losses.curve(method.basis, recovered.total))
        zero_charge = _column(losses.curve(method.basis, recovered.zero_charge))
        return replace(figures, ceded=ceded, zero_charge=zero_charge)
    kept = gross_curve
    if any(treaty.zero_charge_share for treaty in tower.treaties):
        kept = losses.curve(method.basis, losses.loss - recovered.zero_charge)
    difference = tuple(
        None if whole is None or rest is None else whole - rest
        for whole, rest in zip(figures.gross, _column(kept), strict=True)
    )
    return replace(figures, zero_charge=difference)


def from_gross_and_net(
    gross: Losses, net: Losses, method: Method, ceded: Curve | None = None
) -> Figures:
    """Columns 1 to 3 where the model worked out the net. Column 4 cannot be known."""
    simulated = isinstance(gross, EventLosses) or isinstance(net, EventLosses)
    if isinstance(gross, EventLosses) and isinstance(net, EventLosses):
        net = net.on_events_of(gross)
    gross_curve, net_curve = _curve(gross, method), _curve(net, method)
    figures = Figures(
        _column(gross_curve), _column(net_curve), sampling_error=_errors(gross_curve, net_curve)
    )
    _refuse_net_above_gross(figures, _SAMPLING_NOISE if simulated else _MODEL_ROUNDING)
    if method.ceded_method == "difference":
        return figures
    if ceded is None:
        ceded = _event_by_event(gross, net).curve(method.basis)
    return replace(figures, ceded=_column(ceded))


def blend(weighted: Sequence[tuple[float, Figures]], pool_share: float = 1) -> Figures:
    """The weighted average of the models' results at each return period, times the pool share."""
    weights = [weight for weight, _ in weighted]
    if not weights or min(weights) <= 0 or not isclose(sum(weights), 1, abs_tol=1e-6):
        raise InputError(
            f"The models' weights add up to {percent(sum(weights))}. Each must be above zero, and "
            "together they must make 100%."
        )
    if not 0 < pool_share <= 1:
        raise InputError("The company's share of the pool must be above 0% and at most 100%.")
    factors = [weight * pool_share for weight in weights]
    models = [figures for _, figures in weighted]

    def average(columns: list[Column]) -> Column:
        return tuple(
            None if None in values else float(np.dot(factors, values))
            for values in zip(*columns, strict=True)
        )

    own_curves = [model.ceded for model in models if model.ceded]
    errors = {
        name: hypot(*(f * m.sampling_error[name] for f, m in zip(factors, models, strict=True)))
        for name in ("gross", "net")
        if all(name in model.sampling_error for model in models)
    }
    return Figures(
        average([model.gross for model in models]),
        average([model.net for model in models]),
        average([model.ceded or _gross_less_net(model) for model in models])
        if own_curves
        else None,
        average([model.zero_charge for model in models]),
        errors,
    )


def _gross_less_net(figures: Figures) -> Column:
    return tuple(
        None if gross is None or net is None else gross - net
        for gross, net in zip(figures.gross, figures.net, strict=True)
    )


def _in_years(losses: YearLosses | EventLosses, method: Method) -> YearLosses:
    if isinstance(losses, YearLosses):
        return losses
    return losses.simulate(method.simulated_years, np.random.default_rng([method.seed, 0]))


def _curve(losses: Losses, method: Method) -> Curve:
    return losses if isinstance(losses, Curve) else _in_years(losses, method).curve(method.basis)


def _column(curve: Curve) -> Column:
    return tuple(curve.at(return_period) for return_period in RETURN_PERIODS)


def _errors(gross: Curve, net: Curve) -> dict[str, float]:
    curves = {"gross": gross, "net": net}
    errors = {name: curve.standard_error(CHARGED_RETURN_PERIOD) for name, curve in curves.items()}
    return {name: error for name, error in errors.items() if error is not None}


def _dollars(amount: float | None) -> int | None:
    return None if amount is None else floor(amount + 0.5)


def _part_of(ceded: int, zero_charge: float) -> int:
    """Column 4. Rounding the columns apart must not leave a stray dollar of credit risk."""
    return ceded if zero_charge > max(ceded - 1, 0) else max(floor(zero_charge + 0.5), 0)


def _refuse_net_above_gross(figures: Figures, tolerance: float) -> None:
    for return_period, gross, net in zip(RETURN_PERIODS, figures.gross, figures.net, strict=True):
        if gross is not None and net is not None and net > gross * (1 + tolerance) + 1:
            raise InputError(
                f"At 1-in-{return_period} the net loss, {net:,.0f}, is above the gross, "
                f"{gross:,.0f}. Check that gross and net are not swapped, and that both come from "
                "the same analysis."
            )


def _event_by_event(gross: Losses, net: Losses) -> YearLosses:
    """Each event's recovery, as its gross loss less its net."""
    if not (
        isinstance(gross, YearLosses)
        and isinstance(net, YearLosses)
        and gross.event is not None
        and net.event is not None
    ):
        raise InputError(
            "The own-curve method needs the recoveries themselves: a tower, gross and net year "
            "tables with event ids, or a curve with a ceded column. Use the difference method."
        )
    year, event = np.concatenate((gross.year, net.year)), np.concatenate((gross.event, net.event))
    order = np.lexsort((event, year))
    starts = np.union1d(run_starts(year[order]), run_starts(event[order]))
    if not len(starts):
        return gross
    recovery = np.add.reduceat(np.concatenate((gross.loss, -net.loss))[order], starts)
    first = order[starts]
    in_gross = first < len(gross.loss)
    if (recovery[~in_gross] < -1).any():
        raise InputError(
            "The net table has events that the gross table lacks, so their recoveries cannot be "
            "worked out. Export both from the same analysis."
        )
    return replace(gross.take(first[in_gross]), loss=np.maximum(recovery[in_gross], 0))
