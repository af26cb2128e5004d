"""`rbcweb compute`, from start to exit, against a bare `django.setup()` of the project."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

ROUNDS = 11
COMMANDS = {
    "rbcweb compute": ["-m", "rbcweb", "compute", "docs/example-filing.json"],
    "django.setup()": ["-c", "import django; django.setup()"],
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"RBC_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "rbcweb.settings"}
        rounds = [[_seconds(each, env) for each in COMMANDS.values()] for _ in range(ROUNDS)]
    compute, setup = map(statistics.median, zip(*rounds, strict=True))
    print(
        f"rbcweb compute {compute * 1000:.0f} ms, django.setup() {setup * 1000:.0f} ms, "
        f"ratio {compute / setup:.2f} (target: at most 1.5; medians of {ROUNDS})"
    )


def _seconds(arguments: list[str], env: dict[str, str]) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=env, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


if __name__ == "__main__":
    main()
