"""Bringing the database up to this release, one process at a time."""

import fcntl
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from rbccalc.errors import InputError

POSTGRESQL_LOCK = int.from_bytes(b"rbcweb")


@contextmanager
def schema_lock() -> Iterator[None]:
    """Wait for any other process that is migrating, seeding or copying the tables."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [POSTGRESQL_LOCK])
        try:
            yield
        finally:
            connection.close()
    else:
        with (settings.DATA_DIR / "schema.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield


def is_up_to_date() -> bool:
    executor = MigrationExecutor(connection)
    refuse_later_release(executor.loader)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate() -> None:
    """Apply what is pending. Call it holding `schema_lock`."""
    if not is_up_to_date():
        call_command("migrate", verbosity=0)


def refuse_later_release(loader: MigrationLoader) -> None:
    if unknown := unknown_migrations(loader, loader.applied_migrations):
        raise InputError(
            f"The database has a migration that this release lacks ({unknown[0]}). Run the "
            "release that upgraded it, or restore a backup made before the upgrade."
        )


def unknown_migrations(loader: MigrationLoader, applied: Iterable[tuple[str, str]]) -> list[str]:
    known = set(loader.disk_migrations)
    known.update(key for each in loader.disk_migrations.values() for key in each.replaces)
    return sorted(f"{app}.{name}" for app, name in applied if (app, name) not in known)
