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
    """Wait for any other process that is migrating, seeding or restoring. Death releases it."""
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


def migrate() -> None:
    """Apply what is pending. Call it holding `schema_lock`."""
    executor = MigrationExecutor(connection)
    loader = executor.loader
    if unknown := unknown_migrations(loader, loader.applied_migrations):
        raise InputError(
            f"The database was upgraded by a later release of rbcweb ({unknown[0]}). Run that "
            "release, or restore a backup made before the upgrade."
        )
    if executor.migration_plan(loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0)


def unknown_migrations(loader: MigrationLoader, applied: Iterable[tuple[str, str]]) -> list[str]:
    known = set(loader.disk_migrations)
    known.update(key for each in loader.disk_migrations.values() for key in each.replaces)
    return sorted(f"{app}.{name}" for app, name in applied if (app, name) not in known)
