"""Errors that the site's actions raise, beside `rbccalc.errors.InputError`."""


class Refused(Exception):
    """An action that the present state does not allow. Its message is shown to the person."""

    def __init__(self, message: str) -> None:
        self.message = message
        super().__init__(message)


class TooManyRequests(Exception):
    def __init__(self, retry_after: int) -> None:
        self.retry_after = retry_after
        super().__init__(f"Too many requests. Try again in {retry_after} seconds.")
