"""Housekeeping that every worker runs about once a minute."""

import logging
from collections.abc import Callable
from typing import TypeVar

logger = logging.getLogger(__name__)

Chore = TypeVar("Chore", bound=Callable[[], object])
_chores: list[Callable[[], object]] = []


def every_minute(chore: Chore) -> Chore:
    """Register a function. Several workers may run it at once, so it must claim its work."""
    _chores.append(chore)
    return chore


def run_periodic() -> None:
    for chore in _chores:
        try:
            chore()
        except Exception:
            logger.exception("%s.%s failed", chore.__module__, chore.__name__)
