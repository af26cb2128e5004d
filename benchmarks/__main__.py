"""Run the benchmarks, each in a process of its own: `python -m benchmarks [NAME ...]`."""

import argparse
import subprocess
import sys

NAMES = ("site", "startup", "packet", "catloss", "underwriting", "mortality")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"there is no benchmark called {', '.join(sorted(unknown))}")
    failed = 0
    for name in names:
        print(f"\n== {name} ==", flush=True)
        failed |= subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode
    return int(bool(failed))


sys.exit(main())
