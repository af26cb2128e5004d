"""A table's rows as JSON lines that mean the same on SQLite and PostgreSQL.

Models come from the migrations, not from today's code, so that they match the rows' own release.
"""

import base64
import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.db import connection, connections, models
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast

ROWS_AT_A_TIME = 500

Model = type[models.Model]


def models_after(
    loader: MigrationLoader, migrations: Iterable[tuple[str, str]]
) -> dict[str, Model]:
    """The model of each table that these migrations make, by the table's name."""
    nodes = [key for key in migrations if key in loader.graph.nodes]
    found = loader.project_state(nodes).apps.get_models(include_auto_created=True)
    options = sorted((model._meta for model in found), key=lambda each: each.db_table)
    return {each.db_table: each.model for each in options if each.managed and not each.proxy}


def fields_of(model: Model) -> dict[str, models.Field]:
    return {str(field.column): field for field in model._meta.local_concrete_fields}


def read_rows(model: Model) -> Iterator[bytes]:
    # JSON is carried as its text, which keeps every digit and tells its null from SQL's.
    selected = [
        Cast(field.attname, models.TextField()) if _is_json(field) else field.attname
        for field in fields_of(model).values()
    ]
    encode = json.JSONEncoder(separators=(",", ":"), default=_as_text).encode
    for row in model._base_manager.order_by("pk").values_list(*selected).iterator(ROWS_AT_A_TIME):
        yield encode(row).encode() + b"\n"


def write_rows(model: Model, columns: list[str], lines: Iterable[bytes]) -> None:
    """Insert with SQL, since saving a model would stamp today's date on it."""
    database = connections["default"]
    fields = [fields_of(model)[column] for column in columns]
    names = ", ".join(map(database.ops.quote_name, columns))
    table = database.ops.quote_name(model._meta.db_table)
    statement = f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(columns))})"

    def prepared(field: models.Field, value: Any) -> Any:
        if value is None or _is_json(field):
            return value
        return field.get_db_prep_save(field.to_python(value), database)

    rows = ([prepared(*pair) for pair in zip(fields, json.loads(x), strict=True)] for x in lines)
    with database.cursor() as cursor:
        while batch := list(islice(rows, ROWS_AT_A_TIME)):
            cursor.executemany(statement, batch)


def last_id(model: Model) -> int | None:
    if not (field := model._meta.auto_field):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))",
                [model._meta.db_table, field.column],
            )
        else:
            cursor.execute(
                "SELECT MAX(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table]
            )
        return cursor.fetchone()[0]


def continue_ids_after(model: Model, last: int | None) -> None:
    if not (field := model._meta.auto_field):
        return
    # A row given its id by hand, such as the site's settings, never advanced the sequence.
    highest = model._base_manager.aggregate(highest=models.Max("pk"))["highest"]
    if not (last := max(last or 0, highest or 0)):
        return
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, field.column, last]
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])


def _is_json(field: models.Field) -> bool:
    return isinstance(field, models.JSONField)


def _as_text(value: object) -> str:
    """The forms that each field's `to_python` reads back."""
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return str(value)
