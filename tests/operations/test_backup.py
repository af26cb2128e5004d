import hashlib
import json
import re
from html import unescape
from urllib.parse import urldefrag, urljoin
from zipfile import ZipFile

import pytest

from rbccalc.errors import InputError
from rbcweb.backup.archive import open_checked
from tests.operations.keep_backup import KEPT
from tests.support.cells import RCAT_2025
from tests.support.people import PASSWORD
from tests.support.sites import PATIENCE, POSTGRESQL, sign_in
from tests.support.traffic import Traffic, assert_nothing_lost, make_companies

BACKUPS = sorted(KEPT.glob("*.zip"))
FIRST = KEPT / "0.1.0.zip"


def members(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def manifest_of(path):
    return json.loads(members(path)["manifest.json"])


def contents(path):
    """Rows and files, with JSON columns parsed: PostgreSQL reorders their keys."""

    def parsed(value):
        return json.loads(value) if isinstance(value, str) and value[:1] in ("{", "[") else value

    return {
        name: sorted(([*map(parsed, json.loads(row))] for row in content.splitlines()), key=_first)
        if name.startswith("tables/")
        else content
        for name, content in members(path).items()
        if name != "manifest.json"
    }


def _first(row):
    return row[0]


def rewritten(folder, changes=None, **fields):
    """The first kept backup with some members replaced (None removes one), or manifest fields."""
    found = members(FIRST) | {"manifest.json": json.dumps(manifest_of(FIRST) | fields)}
    with ZipFile(path := folder / "changed.zip", "w") as archive:
        for name, content in (found | (changes or {})).items():
            if content is not None:
                archive.writestr(name, content)
    return path


def crawl(session, url):
    """Follow every link to a page that this person is shown, and a few of each kind."""
    waiting, kinds, pages = [f"{url}/"], set(), {}
    while waiting:
        address = waiting.pop()
        answer = session.get(address, timeout=PATIENCE)
        assert answer.ok, f"{address}: {answer.status_code}"
        if answer.headers["Content-Type"].startswith("text/html"):
            pages[address] = answer.text
            for link in re.findall(r'<a [^>]*href="(/[^"]*)"', answer.text):
                kind = re.sub(r"\?.*|#.*|(?<=/cells/).*|(?<=/states/).*|(?<=/pages/)PR.*", "", link)
                if kind not in kinds and not re.search("pdf|/new/|sample", kind):
                    kinds.add(kind)
                    waiting.append(urldefrag(urljoin(url, unescape(link))).url)
    return pages


@pytest.mark.parametrize("kept", BACKUPS, ids=lambda path: path.stem)
def test_the_backup_of_every_release_opens_whole(new_site, kept):
    site = new_site()
    site.run("restore", kept)
    assert "filings 4, versions 3" in (said := site.run("verify")), said
    assert "Nothing was altered." in said
    for table, noted in manifest_of(kept)["tables"].items():
        [(rows,)] = site.query(f"SELECT COUNT(*) FROM {table}")
        assert rows >= noted["rows"], table
    [packet] = [content for content in members(kept).values() if content.startswith(b"%PDF")]
    (site.folder / "packet.pdf").write_bytes(packet)
    site.run("verify", "packet.pdf")

    url = site.serve("--no-worker").url
    for person, expected in (
        ("signer", [f"{RCAT_2025:,}", "geocoding-summary.csv", "House View 4", "losses.csv"]),
        ("reviewer", [f"{RCAT_2025:,}", "Ask about coastal growth", "invented life insurer"]),
        ("admin", ["Département d’Essai", "invited@example.com"]),
    ):
        seen = "".join(crawl(sign_in(url, f"{person}@example.com", PASSWORD), url).values())
        assert [text for text in expected if text not in seen] == []


@pytest.mark.processes
def test_a_site_in_use_is_backed_up_at_one_moment(new_site):
    site, other = new_site(), new_site()
    companies = site.call(make_companies, 2)
    with Traffic([site.serve("--no-worker").url], companies) as traffic:
        traffic.wait_for_submissions()
        before, saves_before = traffic.acknowledged(), traffic.saves
        said = site.run("backup", site.folder)
        assert traffic.saves > saves_before
    assert set(traffic.statuses) == {200}
    [backup] = site.folder.glob("rbcweb-*.zip")
    assert said.startswith(f"Wrote {backup}")
    assert backup.stat().st_mode & 0o077 == 0
    assert "exists already" in site.run("backup", backup, status=2)

    other.run("restore", backup)
    assert_nothing_lost(other, before)
    other.run("setup", "admin@example.com")
    assert other.query("SELECT id FROM companies_user WHERE is_administrator") == [(5,)]


@pytest.mark.processes
@pytest.mark.skipif(not POSTGRESQL, reason="needs PostgreSQL: run it through .ci/with-postgresql")
def test_a_site_moves_from_sqlite_to_postgresql_and_back_unchanged(new_site):
    backups = [FIRST]
    for postgresql in (False, True, False):
        site = new_site(postgresql=postgresql)
        site.run("restore", backups[-1])
        site.run("backup", made := site.folder / "site.zip")
        backups.append(made)
    first, *later = backups[1:]
    for backup in later:
        assert contents(backup) == contents(first)
        for name, table in manifest_of(first)["tables"].items():
            assert (manifest_of(backup)["tables"][name]["last_id"] or 0) >= (table["last_id"] or 0)


@pytest.mark.processes
def test_an_older_backup_is_upgraded_and_a_refused_one_changes_nothing(new_site):
    old, site = new_site(), new_site()
    old.run("restore", FIRST)
    old.python("-m", "django", "migrate", "mfa", "0001", "--settings", "rbcweb.settings")
    lost = next(old.data.glob("files/*/*"))
    lost.unlink()
    assert f"{lost.name} was missing" in old.run("backup", "old.zip", status=1)
    columns = manifest_of(old.folder / "old.zip")["tables"]["mfa_authenticator"]["columns"]
    assert "last_used_at" not in columns

    # The site was started once, so it has today's tables and nobody in them.
    site.serve("--no-worker").wait_until_ready()
    tables = manifest_of(FIRST)["tables"]
    tables["companies_user"]["sha256"] = hashlib.sha256(b"").hexdigest()
    nobody = rewritten(site.folder, {"tables/companies_user.jsonl": b""}, tables=tables)
    applied = site.query("SELECT * FROM django_migrations ORDER BY id")
    assert "Nothing was restored." in site.run("restore", nobody, status=2)
    assert site.query("SELECT * FROM django_migrations ORDER BY id") == applied
    assert site.query("SELECT * FROM core_event") == []

    assert f"{lost.name} was missing" in site.run("restore", old.folder / "old.zip", status=1)
    assert site.query("SELECT type, last_used_at FROM mfa_authenticator") == [("totp", None)]
    assert "This site is not empty" in site.run("restore", FIRST, status=2)


@pytest.mark.skipif(bool(POSTGRESQL), reason="the same on either database")
def test_a_backup_of_the_wrong_kind_or_a_later_release_is_refused(new_site):
    site = new_site()
    assert "cannot be restored as the demo" in site.run("restore", "--demo", FIRST, status=2)
    assert "Add --demo" in site.run("restore", rewritten(site.folder, demo=True), status=2)
    later = rewritten(site.folder, migrations=[["filings", "9999_not_yet_written"]])
    assert "made by a later release" in site.run("restore", later, status=2)


def refusal(path):
    with pytest.raises(InputError) as refused, open_checked(path):
        pass
    return str(refused.value)


@pytest.mark.parametrize(
    ("changes", "fields", "said"),
    [
        ({"manifest.json": None}, {}, "it has no manifest.json"),
        ({"manifest.json": "[]"}, {}, "manifest.json is missing or altered"),
        ({"tables/filings_filing.jsonl": None}, {}, "filings_filing.jsonl is missing or altered"),
        ({"tables/core_event.jsonl": ""}, {}, "core_event.jsonl is missing or altered"),
        ({}, {"format": 2}, "made by a later release"),
        ({}, {"files": {"../secret_key": "0"}}, "manifest.json is missing or altered"),
    ],
)
def test_an_altered_archive_is_refused(tmp_path, changes, fields, said):
    assert said in refusal(rewritten(tmp_path, changes, **fields))


def test_an_archive_cut_short_or_with_a_byte_changed_is_never_misread(tmp_path):
    whole, path = FIRST.read_bytes(), tmp_path / "damaged.zip"
    for length in (0, 100, len(whole) // 2, len(whole) - 1):
        path.write_bytes(whole[:length])
        assert "cut short" in refusal(path)
    refused = 0
    for at in range(0, len(whole), len(whole) // 100):
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :])
        try:
            with open_checked(path):
                # Some bytes, such as a member's date, carry nothing.
                assert members(path) == members(FIRST)
        except InputError:
            refused += 1
    assert refused > 80
