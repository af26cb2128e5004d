"""For commands that use a site's database: say plainly when it cannot be used."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import DatabaseError, connection

from companies.models import User
from rbccalc.errors import InputError
from rbcweb.schema import migrate, schema_lock


@contextmanager
def plain_database_errors() -> Iterator[None]:
    try:
        yield
    except DatabaseError as error:
        raise InputError(f"The database cannot be used: {error}") from None


@contextmanager
def existing_site() -> Iterator[None]:
    with plain_database_errors():
        if User._meta.db_table not in connection.introspection.table_names():
            start = "rbcweb demo" if settings.DEMO else "rbcweb setup"
            raise InputError(
                f"There is no site here yet. Run `{start}` first, or set RBC_DATA_DIR or "
                "DATABASE_URL to where the site is."
            )
        yield


def upgrade_database() -> None:
    """Create the tables or bring them up to date. Several processes may do so at once."""
    with plain_database_errors(), schema_lock():
        migrate()
