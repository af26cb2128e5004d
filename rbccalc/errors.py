"""The one error that bad input raises."""

from collections.abc import Iterable

__all__ = ["InputError"]


class InputError(ValueError):
    """Input that cannot be used. Each problem names its place and cause in plain words."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(problems)
        super().__init__(" ".join(self.problems))
