"""Database triggers that make a table append-only, whatever program connects to it."""

from django.db import connection, migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

POSTGRESQL_FUNCTION = """
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION USING
        MESSAGE = TG_TABLE_NAME || ' is append-only', ERRCODE = 'integrity_constraint_violation';
END $$
"""


def _triggers(vendor: str, table: str) -> dict[str, str]:
    """Each trigger's name and definition."""
    if vendor == "postgresql":
        return {
            f"{table}_append_only": f'BEFORE UPDATE OR DELETE OR TRUNCATE ON "{table}" '
            "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        }
    return {
        f"{table}_append_only_{action.lower()}": f'BEFORE {action} ON "{table}" '
        f"BEGIN SELECT RAISE(ABORT, '{table} is append-only'); END"
        for action in ("UPDATE", "DELETE")
    }


def forbid_changes(table: str) -> migrations.RunPython:
    """A migration operation after which UPDATE and DELETE on `table` raise IntegrityError.

    SQLite drops a table's triggers when a migration alters the table, so repeat this after one.
    """

    def remove(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        vendor = editor.connection.vendor
        on_table = f' ON "{table}"' if vendor == "postgresql" else ""
        for name in _triggers(vendor, table):
            editor.execute(f'DROP TRIGGER IF EXISTS "{name}"{on_table}')

    def install(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        remove(apps, editor)
        if editor.connection.vendor == "postgresql":
            editor.execute(POSTGRESQL_FUNCTION)
        for name, definition in _triggers(editor.connection.vendor, table).items():
            editor.execute(f'CREATE TRIGGER "{name}" {definition}')

    return migrations.RunPython(install, remove)


def is_append_only(table: str) -> bool:
    """Whether the triggers of `forbid_changes` are in place and switched on."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D'")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        present = {name for (name,) in cursor.fetchall()}
    return present.issuperset(_triggers(connection.vendor, table))
