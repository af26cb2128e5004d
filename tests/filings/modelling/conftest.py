import pytest

from filings.modelling.tower.storage import save_tower
from tests.support.filings import make_draft
from tests.support.modelling import ONE_LAYER, Wizard


@pytest.fixture
def filing(people):
    return make_draft(people.company, people.preparer, cells={})


@pytest.fixture
def client(people, client_for):
    return client_for(people.preparer)


@pytest.fixture
def wizard(client, filing, people):
    """On PR027A, with one layer in the tower."""
    save_tower(filing, people.preparer, ONE_LAYER)
    return Wizard(client, filing)
