"""Keep a small backup of this release: python -m tests.operations.keep_backup

Run it once for each release. Never remake the backup of a release that anyone has installed.
"""

import tempfile
from importlib.metadata import version
from pathlib import Path

from tests.support.sites import Site

KEPT = Path(__file__).with_name("backups")


def fill():
    # Imported here, once the site's own process has started Django.
    from tests.operations.kept_site import fill_site

    fill_site()


def main():
    from tests.operations import keep_backup  # under its own name, not __main__

    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder, "site"), postgresql=False, EMAIL_URL="dummymail://")
        site.call(keep_backup.fill)
        print(site.run("verify"), end="")
        site.run("backup", made := site.folder / "backup.zip")
        kept = KEPT / f"{version('rbcweb')}.zip"
        kept.write_bytes(made.read_bytes())
    print(f"Wrote {kept}, {kept.stat().st_size:,} bytes.")


if __name__ == "__main__":
    main()
