import hashlib
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, connection, transaction

from core.events import Event, canonical_hash, record, verify_chains
from core.files import store
from core.triggers import is_append_only
from tests.support.database import triggers_off


@pytest.fixture
def chain(people):
    return [record("a", "noted", people.signer, step=step) for step in range(3)]


def test_the_hash_is_of_compact_sorted_json():
    expected = hashlib.sha256('{"a":["1.50","2026-03-01"],"b":"é"}'.encode()).hexdigest()

    assert canonical_hash({"b": "é", "a": (Decimal("1.50"), date(2026, 3, 1))}) == expected
    with pytest.raises(TypeError):
        canonical_hash(0.1)


def test_awkward_values_come_back_with_the_same_hash(chain):
    other = record("b", "noted", None, text="nul\x00 \ud800 🌀", big=10**30, nested={2: [None]})

    assert [each.previous_hash for each in chain] == ["", chain[0].hash, chain[1].hash]
    assert (other.number, other.actor_label) == (1, "System")
    assert verify_chains() == []


@pytest.mark.parametrize("table", ["core_event", "core_storedfile"])
@pytest.mark.parametrize("statement", ["UPDATE {} SET id = id", "DELETE FROM {}", "wipe"])
def test_the_database_refuses_changes(chain, table, statement):
    store("a.txt", b"a")
    connection.check_constraints()
    if statement == "wipe":
        sqlite = connection.vendor == "sqlite"
        statement = "REPLACE INTO {0} SELECT * FROM {0}" if sqlite else "TRUNCATE {} CASCADE"

    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        connection.cursor().execute(statement.format(table))


def test_lifted_triggers_are_noticed(db):
    assert is_append_only("core_event")
    with triggers_off():
        assert not is_append_only("core_event")


@pytest.mark.parametrize(
    "change", [{"data": {"step": 9}}, {"kind": "x"}, {"actor": None}, {"actor_label": "x"}]
)
def test_an_altered_event_is_named(chain, change):
    with triggers_off():
        Event.objects.filter(number=2).update(**change)

    assert verify_chains() == ["Event 2 of a was altered."]


def test_rehashing_an_altered_event_breaks_the_next_link(chain):
    chain[1].data = {"step": 9}
    chain[1].hash = chain[1].computed_hash()
    with triggers_off():
        chain[1].save()

    assert verify_chains() == ["Event 3 of a does not follow from the event before it."]


@pytest.mark.parametrize("number", [1, 2])
def test_a_removed_event_is_named(chain, number):
    with triggers_off():
        Event.objects.filter(number=number).delete()

    assert verify_chains() == [f"Event {number} of a is missing."]


def test_writers_at_once_make_one_unbroken_chain(transactional_db):
    def write(writer):
        for step in range(10):
            record("a", "noted", None, writer=writer, step=step)
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(4)))

    assert list(Event.objects.values_list("number", flat=True)) == list(range(1, 41))
    assert verify_chains() == []
