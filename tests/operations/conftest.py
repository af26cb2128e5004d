import itertools

import pytest

from tests.support.sites import Site


@pytest.fixture
def new_site(tmp_path):
    """`new_site()` is an empty site on the kind of database that the suite is running on."""
    sites, numbers = [], itertools.count(1)

    def make(**options):
        sites.append(Site(tmp_path / f"site-{next(numbers)}", **options))
        return sites[-1]

    yield make
    for site in sites:
        site.close()
