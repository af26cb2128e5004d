"""What tests need from the database that the product must never do."""

from contextlib import contextmanager

from django.apps import apps
from django.core.cache import cache
from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.base.operations import BaseDatabaseOperations

from companies.states import load_states


@contextmanager
def triggers_off():
    """Lift the append-only triggers, as someone with full control of the database could."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            cursor.execute(
                "SELECT format('DROP TRIGGER %I ON %s', tgname, tgrelid::regclass), "
                "pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal"
            )
        else:
            cursor.execute(
                "SELECT 'DROP TRIGGER ' || name, sql FROM sqlite_master WHERE type = 'trigger'"
            )
        triggers = cursor.fetchall()
        for drop, _ in triggers:
            cursor.execute(drop)
        try:
            yield
        finally:
            for _, create in triggers:
                cursor.execute(create)


def flush_to_a_new_site(monkeypatch):
    """Let the flush after a transactional test pass the triggers, and put the states back."""
    flush = BaseDatabaseOperations.execute_sql_flush

    def flush_all(operations, statements):
        with triggers_off():
            flush(operations, statements)
        load_states(apps)
        cache.clear()

    monkeypatch.setattr(BaseDatabaseOperations, "execute_sql_flush", flush_all)


def run_commit_hooks_inside_tests(monkeypatch):
    """Run `on_commit` hooks when they would run if the test were not itself a transaction."""
    on_commit, leave = BaseDatabaseWrapper.on_commit, transaction.Atomic.__exit__

    def run_hooks(database):
        blocks = database.atomic_blocks
        if blocks and all(block._from_testcase for block in blocks) and not database.needs_rollback:
            hooks, database.run_on_commit = database.run_on_commit, []
            for _, hook, _ in hooks:
                hook()

    def register(database, func, robust=False):
        on_commit(database, func, robust)
        run_hooks(database)

    def leave_and_run(block, *error):
        leave(block, *error)
        run_hooks(transaction.get_connection(block.using))

    monkeypatch.setattr(BaseDatabaseWrapper, "on_commit", register)
    monkeypatch.setattr(transaction.Atomic, "__exit__", leave_and_run)
