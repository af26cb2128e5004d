"""For commands that use a site's database: say plainly when it cannot be used."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import DatabaseError, connection

from companies.models import User
from core.storage import is_store_fault
from rbccalc.errors import InputError
from rbcweb.schema import is_up_to_date, migrate, schema_lock


@contextmanager
def plain_database_errors() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        raise InputError(f"The database cannot be used: {error}") from None


@contextmanager
def plain_store_errors() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if not is_store_fault(error):
            raise
        raise InputError(f"The file store cannot be used: {error}") from None


@contextmanager
def existing_site() -> Iterator[None]:
    with plain_database_errors():
        if not _has_tables():
            start = "rbcweb demo" if settings.DEMO else "rbcweb setup"
            raise InputError(
                f"There is no site here yet. Run `{start}` first, or set RBC_DATA_DIR or "
                "DATABASE_URL to where the site is."
            )
        yield


def upgrade_database() -> None:
    """Create the tables or bring them up to date. Several processes may do so at once."""
    with plain_database_errors():
        # Asked first, so that a backup in progress does not hold up a restart.
        if not is_up_to_date():
            with schema_lock():
                _refuse_to_replace_a_lost_database()
                migrate()


def _refuse_to_replace_a_lost_database() -> None:
    files = settings.DATA_DIR / "files"
    if not _has_tables() and any(files.glob("*/*")):
        raise InputError(
            f"The database is missing or empty, yet {files} holds a site's files. Check "
            "DATABASE_URL, or run `rbcweb restore`. For a new site, set RBC_DATA_DIR to a new "
            "folder."
        )


def _has_tables() -> bool:
    return User._meta.db_table in connection.introspection.table_names()
