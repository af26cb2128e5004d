"""Sample requests for every URL. Each area lists its own in tests/support/url_samples/."""

from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass
from importlib import import_module
from pathlib import Path

from django.urls import reverse

COMPANY = frozenset({"preparer", "signer"})
READERS = COMPANY | {"reviewer"}
ADMIN = frozenset({"admin"})
SIGNED_IN = READERS | ADMIN | {"other_signer", "other_reviewer"}
EVERYONE = SIGNED_IN | {"anonymous"}

AREAS = sorted(path.stem for path in Path(__file__).with_name("url_samples").glob("[a-z]*.py"))


@dataclass
class Sample:
    """`allowed` roles succeed or get `status`, `forbidden` ones get 403, and the rest get 404."""

    name: str
    args: Sequence = ()
    _: KW_ONLY
    allowed: Collection[str]
    forbidden: Collection[str] = ()
    query: str = ""
    post: dict | None = None
    status: int | None = None

    @property
    def url(self):
        return reverse(self.name, args=self.args) + (f"?{self.query}" if self.query else "")


def samples_of(area, people):
    return import_module(f"tests.support.url_samples.{area}").samples(people)
