"""The `rbcweb` command. Only the subcommand asked for is imported, to keep start-up short."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from rbccalc.errors import InputError
from rbccalc.extras import STUDIES_PACKAGES, install_advice

COMMANDS = {
    "compute": "compute a filing's charges and findings from a file",
    "packet": "make a draft PDF packet from a filing file",
    "curve": "turn catastrophe-model output into the rows of a peril's page",
    "capital": "work out the RBC ratio and action level from a file",
    "calibrate": "calibrate premium and reserve risk factors on Schedule P data",
    "cap": "cap the change from current to indicated factors",
    "mortality": "run the Life C-2 mortality model",
    "c2": "work out the Life C-2 charge from net amounts at risk",
    "demo": "run the site with invented companies, on this machine only",
    "serve": "run the site and its job worker",
    "worker": "run a job worker by itself",
    "setup": "create a site's first administrator",
    "token": "print a new API token for a person",
    "verify": "check the record, or whether this site issued a packet",
    "backup": "write the database and files to one archive",
    "restore": "fill an empty site from a backup",
}
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        return _dispatch(words)
    except InputError as error:
        return _refuse(str(error))
    except ModuleNotFoundError as error:
        if error.name not in STUDIES_PACKAGES:
            raise
        return _refuse(install_advice())
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_BROKEN_PIPE
    except OSError as error:
        cause = error.strerror or str(error)
        return _refuse(f"{error.filename}: {cause}." if error.filename else cause)
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED


def _dispatch(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="rbcweb", description="Risk-based capital filings.")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:
            module = import_module(f"rbcweb.commands.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    arguments = parser.parse_args(words)
    return int(arguments.run(arguments))


def _refuse(message: str) -> int:
    print("rbcweb: " + " ".join(message.splitlines()), file=sys.stderr)
    return EXIT_BAD_INPUT
