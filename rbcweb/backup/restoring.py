"""Filling an empty site: build the tables as the backup's release had them, load, then upgrade."""

from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from companies.models import User
from core.events import Event
from rbccalc.errors import InputError
from rbcweb.backup import tables
from rbcweb.backup.archive import LATER_RELEASE, Manifest, file_member, open_checked, table_member
from rbcweb.schema import migrate, refuse_later_release, schema_lock, unknown_migrations


def restore_backup(path: Path) -> Manifest:
    with open_checked(path) as (archive, manifest), schema_lock():
        _check_kind_of_site(manifest, path.name)
        loader = MigrationLoader(connection)
        refuse_later_release(loader)
        if unknown_migrations(loader, manifest.migrations):
            raise InputError(f"{path.name} {LATER_RELEASE}")
        # One transaction, tables and all: a restore that fails or is killed changes nothing.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _drop_empty_site(loader)
            _load_tables(archive, manifest, _build_tables(manifest))
            for key in manifest.files:
                with archive.open(file_member(key)) as content:
                    default_storage.save(key, File(content))
        migrate()
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("ANALYZE")
    return manifest


def _check_kind_of_site(manifest: Manifest, name: str) -> None:
    """Anyone can sign in to the demo's accounts, so the two kinds never mix."""
    if manifest.demo and not settings.DEMO:
        raise InputError(f"{name} is a backup of the demo. Add --demo to restore it as one.")
    if settings.DEMO and not manifest.demo:
        raise InputError(f"{name} is a backup of a real site, and cannot be restored as the demo.")


def _drop_empty_site(loader: MigrationLoader) -> None:
    """A site that was started but never used may have newer tables than the backup."""
    present = set(connection.introspection.table_names())
    if any(model._meta.db_table in present and model.objects.exists() for model in (User, Event)):
        raise InputError(
            "This site is not empty, and a restore never overwrites one. Set RBC_DATA_DIR to a "
            "new folder, or DATABASE_URL to a new database."
        )
    ours = {"django_migrations", settings.CACHES["default"]["LOCATION"]}
    if loader.applied_migrations:
        ours.update(tables.models_after(loader, loader.applied_migrations))
    with connection.cursor() as cursor:
        for table in sorted(present & ours):
            name = connection.ops.quote_name(str(table))
            cursor.execute(connection.SchemaEditorClass.sql_delete_table % {"table": name})


def _build_tables(manifest: Manifest) -> dict[str, tables.Model]:
    def settle(action: str, *details: Any) -> None:
        # PostgreSQL will not alter a table that has checks still waiting for the commit.
        if action == "apply_success":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [
        (each, back)
        for each, back in everything
        if (each.app_label, each.name) in manifest.migrations
    ]
    executor.migrate([], plan)
    built = tables.models_after(executor.loader, manifest.migrations)
    expected = {name: set(tables.fields_of(model)) for name, model in built.items()}
    found = {name: set(table.columns) for name, table in manifest.tables.items()}
    for name in sorted({*expected, *found}):
        if expected.get(name) != found.get(name):
            raise InputError(
                f"The backup's table {name} is not as its migrations make it. Nothing was "
                f"restored. Use the release that made the backup, {manifest.release}."
            )
    return built


def _load_tables(archive: ZipFile, manifest: Manifest, built: dict[str, tables.Model]) -> None:
    for name, table in manifest.tables.items():
        model = built[name]
        try:
            # Rows that a migration made, such as the states, are in the backup too.
            if model._base_manager.exists():
                with connection.cursor() as cursor:
                    cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
            with archive.open(table_member(name)) as lines:
                tables.write_rows(model, table.columns, lines)
        except (DataError, IntegrityError, ValidationError, ValueError, TypeError) as error:
            raise _refused_rows(f"table {name}", error) from None
        tables.continue_ids_after(model, table.last_id)
    try:
        connection.check_constraints()
    except IntegrityError as error:
        raise _refused_rows("rows", error) from None


def _refused_rows(what: str, error: Exception) -> InputError:
    # PostgreSQL's later lines quote the row.
    cause = str(error).partition("\n")[0].rstrip(".")
    return InputError(f"The database refuses the backup's {what}: {cause}. Nothing was restored.")
