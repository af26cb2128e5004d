import logging

from core.logs import DiscreetFormatter


def logged(message, error=None):
    details = error and (type(error), error, error.__traceback__)
    record = logging.LogRecord("site", logging.ERROR, "", 0, message, (), details)
    return DiscreetFormatter().format(record)


def test_an_error_is_logged_without_the_value_that_caused_it():
    typed = f"{130_654:,}"
    try:
        int(typed)
    except ValueError as cause:
        error = KeyError(typed)
        error.__cause__ = cause

    text = logged("Failed", error)

    assert "int(typed)" in text
    assert "KeyError" in text
    assert typed not in text


def test_links_that_are_credentials_are_cut_short():
    assert logged("Not Found: /account/invitation/abc/") == "Not Found: /account/invitation/…"
    assert "abc" not in logged("Not Found: /account/password/reset/key/1-abc/")
