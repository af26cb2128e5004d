from unittest import mock

import pytest

from studies.mortality import catalog
from tests.support.example_study import DOUBLING


@pytest.fixture
def doubling():
    with mock.patch.object(catalog, "STUDIES", [*catalog.STUDIES, DOUBLING]):
        yield DOUBLING


@pytest.fixture
def no_worker():
    """Jobs stay queued, as they do until a worker is free."""
    with mock.patch("core.jobs._enqueue"):
        yield
