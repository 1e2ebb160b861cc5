"""The `afrr` command."""

import gc
import os
import sys
from argparse import ArgumentParser
from importlib.metadata import PackageNotFoundError, version

from django.core.management import CommandError, execute_from_command_line, load_command_class

USAGE = """\
usage: afrr COMMAND [OPTIONS]

Try it
  demo         A sandbox with a made-up market
  serve        The whole platform, in one folder
  controller   The reference controller

Use it
  client       Bid from a terminal
  auction      Clear an auction from a file
  receipt      Check a signed receipt

Operate it
  init         Migrate, and make the first administrator
  web          A web server
  worker       A worker for the gate queue or the slow queue
  scheduler    The scheduler
  verify       Rebuild every frozen list and compare
  resend       Send the controller every current list again
  backup       Write the database to a file
  restore      Fill an empty database from such a file

`afrr COMMAND --help` tells more, and `afrr help` lists Django's commands too.
A command that needs the database takes DATABASE_URL, or --data-dir FOLDER."""

_OWN_SETUP = {"serve", "demo"}
_NO_DATABASE = {"auction", "help"}
_FILL_A_FOLDER = {"init", "migrate", "restore"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "afrr_site.settings")
    # NumPy's threads would not survive the forks, and its work here is too small for them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Keeps /proc/PID/environ whole when a process takes its role's name.
    os.environ.setdefault("SPT_NOENV", "1")
    # At its default pace the collector takes a quarter of the time to start, and finds nothing.
    gc.set_threshold(50_000)
    argv = ["afrr", *sys.argv[1:]]
    command = argv[1] if len(argv) > 1 else "--help"
    try:
        if command in {"--help", "-h"}:
            print(USAGE)
        elif command in {"--version", "version"}:
            print(_version())
        elif command == "controller":
            from activation.controller.cli import main as run_controller

            run_controller(argv[2:])
        elif command == "client":
            # Without Django's start, which would cost a second or two just before a gate.
            from afrr.client.cli import main as client

            sys.exit(client(argv[2:]))
        elif command in _OWN_SETUP:
            load_command_class("afrr_site", command).run_from_argv(argv)
        elif command in _NO_DATABASE or "--help" in argv or "-h" in argv:
            execute_from_command_line(argv)
        else:
            _run_on_a_database(argv)
    except CommandError as error:
        sys.exit(f"CommandError: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


def _run_on_a_database(argv: list[str]) -> None:
    parser = ArgumentParser("afrr", add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir", default=os.environ.get("AFRR_DATA_DIR"))
    options, rest = parser.parse_known_args(argv)
    if not options.data_dir:
        _run_or_explain(rest)
        return
    from afrr_site.running.environment import reaching
    from afrr_site.running.folder import DataFolder
    from afrr_site.running.supervisor import Stopped

    folder = DataFolder(options.data_dir)
    if argv[1] == "init":
        rest.insert(2, f"--admin-file={folder.path / 'first-admin.json'}")
    try:
        with reaching(folder, create=argv[1] in _FILL_A_FOLDER):
            _run_or_explain(rest)
    except Stopped as stopped:
        sys.exit(128 + stopped.number)


def _run_or_explain(argv: list[str]) -> None:
    from django.db import OperationalError

    try:
        execute_from_command_line(argv)
    except OperationalError as error:
        if "--traceback" in argv:
            raise
        hint = "" if os.environ.get("DATABASE_URL") else "\nGive --data-dir, or set DATABASE_URL."
        raise CommandError(f"The database did not answer: {error}{hint}") from None


def _version() -> str:
    try:
        return version("afrr-platform")
    except PackageNotFoundError:
        return "not installed"
