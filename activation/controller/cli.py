"""The `afrr controller` command."""

import argparse
import logging
import os
import signal
import sqlite3
import sys
import threading
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from activation.controller.server import Receiver
from activation.controller.store import Store

SUMMARY = "Run the reference controller. It is for sandboxes and tests, and is no grid controller."


def main(arguments: Sequence[str]) -> None:
    options = _parser().parse_args(arguments)
    if not (secret := os.environ.get("AFRR_CONTROLLER_SECRET")):
        sys.exit("Set AFRR_CONTROLLER_SECRET to the secret that the platform signs its lists with.")
    logging.basicConfig(level=logging.INFO, format="%(asctime)s controller %(message)s")
    try:
        store = Store(options.data_dir)
    except (OSError, sqlite3.Error) as error:
        sys.exit(f"Cannot use {options.data_dir}: {error}. Is another controller running on it?")
    try:
        receiver = Receiver(options.host, options.port, store, secret)
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot listen on {options.host} port {options.port}: {error}.")
    stop = threading.Event()
    for signum in (signal.SIGINT, signal.SIGTERM):
        signal.signal(signum, lambda *_: stop.set())
    with closing(store), receiver:
        threading.Thread(target=receiver.serve_forever, daemon=True).start()
        print(f"The controller listens on http://{options.host}:{receiver.server_port}", flush=True)
        stop.wait()
        receiver.shutdown()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="afrr controller", description=SUMMARY)
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument("--port", type=int, default=8100, help="default: %(default)s")
    parser.add_argument(
        "--data-dir", type=Path, default=Path("controller-data"), help="default: %(default)s"
    )
    return parser
