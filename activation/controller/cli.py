"""The `afrr controller` command."""

import argparse
import logging
import os
import signal
import sqlite3
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import closing
from math import inf
from pathlib import Path
from typing import TypeVar

from activation.controller.platform import Platform
from activation.controller.replay import replay
from activation.controller.running import Controller
from activation.controller.server import Receiver
from activation.controller.store import Store
from activation.formats.lists import read_message
from activation.formats.targets import read_targets
from activation.rules.requested import Mode, Regime
from activation.rules.targets import Synthetic, Targets
from afrr.refusals import Problem

T = TypeVar("T")
SUMMARY = "Run the reference controller. It is for sandboxes and tests, and is no grid controller."
_FAULTS_SHOWN = 20


def main(arguments: Sequence[str]) -> None:
    if arguments and arguments[0] == "replay":
        _replay(_replay_parser().parse_args(arguments[1:]))
    else:
        _serve(_parser().parse_args(arguments))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="afrr controller",
        description=f"{SUMMARY} It takes lists signed with AFRR_CONTROLLER_SECRET. With --platform "
        "it also activates bids, and reports that to the platform.",
        epilog="To run it offline: afrr controller replay MESSAGE.json TARGETS.csv",
    )
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument("--port", type=int, default=8100, help="default: %(default)s")
    parser.add_argument(
        "--data-dir", type=Path, default=Path("controller-data"), help="default: %(default)s"
    )
    parser.add_argument("--platform", metavar="URL", help="such as http://127.0.0.1:8000")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--targets", type=Path, metavar="FILE", help="columns: time,target_mw")
    source.add_argument("--seed", type=int, help="follow a made-up target")
    return parser


def _replay_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="afrr controller replay",
        description="Print aFRR Requested as CSV, for every time step and every bid.",
    )
    parser.add_argument("message", type=Path, help="a merit order message, as JSON or gzipped")
    parser.add_argument("targets", type=Path, help="time,target_mw; the last row ends the run")
    parser.add_argument("--mode", type=Mode, choices=list(Mode), default=Mode.MERIT_ORDER)
    for name in ("--need-up", "--need-down"):
        parser.add_argument(
            name, type=_need, default=inf, metavar="MW", help="the dimensioned need, in a fallback"
        )
    return parser


def _need(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) <= 1_000_000):
        raise argparse.ArgumentTypeError("give a whole number of MW, at least 1")
    return int(text)


def _read(file: Path, reader: Callable[[bytes], T]) -> T:
    try:
        return reader(file.read_bytes())
    except OSError as error:
        sys.exit(f"Cannot read {file}: {error.strerror}.")
    except Problem as problem:
        faults = [f"  row {each.row}: {each.message}" for each in problem.errors if each.row]
        title = problem.title.removesuffix("; nothing was saved")
        sys.exit("\n".join([f"{file}: {title}", *faults[:_FAULTS_SHOWN]]))


def _replay(options: argparse.Namespace) -> None:
    message, targets = _read(options.message, read_message), _read(options.targets, read_targets)
    regime = Regime(options.mode, options.need_up, options.need_down)
    try:
        sys.stdout.writelines(replay(message, targets, regime))
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _targets(options: argparse.Namespace) -> Targets | None:
    if bool(options.platform) != (options.targets is not None or options.seed is not None):
        sys.exit("To activate bids, give --platform together with --targets or --seed.")
    if options.platform and not options.platform.startswith(("http://", "https://")):
        sys.exit("Give --platform as an address, such as http://127.0.0.1:8000.")
    if options.targets is not None:
        return _read(options.targets, read_targets)
    return None if options.seed is None else Synthetic(options.seed)


def _serve(options: argparse.Namespace) -> None:
    if not (secret := os.environ.get("AFRR_CONTROLLER_SECRET")):
        sys.exit(
            "Set AFRR_CONTROLLER_SECRET to a long random text. The platform signs its lists with "
            "it, so start that with the same, and with this address in AFRR_CONTROLLER_URL."
        )
    targets = _targets(options)
    logging.basicConfig(level=logging.INFO, format="%(asctime)s controller %(message)s")
    try:
        store = Store(options.data_dir)
    except (OSError, sqlite3.Error) as error:
        busy = getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
        cause = "another controller is running on it" if busy else error
        sys.exit(f"Cannot use {options.data_dir}: {cause}. Choose another --data-dir.")
    try:
        receiver = Receiver(options.host, options.port, store, secret)
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot listen on {options.host} port {options.port}: {error}. Try --port.")
    stop = threading.Event()
    for signum in (signal.SIGINT, signal.SIGTERM):
        signal.signal(signum, lambda *_: stop.set())
    with closing(store), receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        if targets is not None:
            Controller(store, Platform(options.platform, secret), targets).start(stop)
        host = f"[{options.host}]" if ":" in options.host else options.host
        print(f"The controller listens on http://{host}:{receiver.server_port}", flush=True)
        if targets is None:
            logging.info("Only holds lists. To activate bids, add --platform URL --seed 1")
        stop.wait()
        receiver.shutdown()
