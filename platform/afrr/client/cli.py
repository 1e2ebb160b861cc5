"""The arguments of `afrr client`."""

import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from afrr.client import commands
from afrr.client.connection import Connection, Exit, Failure
from afrr.client.printing import say

_EPILOGUE = """\
The token comes from AFRR_TOKEN or --token-file, never from an argument that others could see.

exit codes:
  0  done                  3  the token is not allowed
  1  refused               4  no answer: the outcome is unknown
  2  wrong use             5  with --partial, some bids were left out"""


def main(arguments: Sequence[str]) -> int:
    options = _parser().parse_args(arguments)
    try:
        return int(options.run(_connect(options), options))
    except Failure as failure:
        say(str(failure), sys.stderr)
        return failure.code
    except BrokenPipeError:
        return Exit.DONE
    except (OSError, UnicodeError) as error:
        say(f"A file cannot be used: {error}", sys.stderr)
        return Exit.USAGE


def _connect(options: Namespace) -> Connection:
    file = options.token_file
    token = (file.read_text() if file else os.environ.get("AFRR_TOKEN", "")).strip()
    if not (token and token.isascii() and token.isprintable()):
        raise Failure(Exit.USAGE, "Put your token in AFRR_TOKEN, or name it with --token-file.")
    try:
        address = urlsplit(options.url)
        fit = address.scheme in {"http", "https"} and address.hostname and address.port != 0
    except ValueError:
        fit = False
    if not fit:
        raise Failure(Exit.USAGE, "Set AFRR_URL or --url, such as https://afrr.example.")
    return Connection(options.url, token, options.retry_for)


def _seconds(text: str) -> float:
    if not 0 <= (seconds := float(text)) <= 86_400:
        raise ArgumentTypeError("give 0 to 86400 seconds")
    return seconds


def _parser() -> ArgumentParser:
    shared = ArgumentParser(add_help=False)
    shared.add_argument("--url", default=os.environ.get("AFRR_URL", ""), help="default: AFRR_URL")
    shared.add_argument("--token-file", type=Path, metavar="FILE")
    shared.add_argument("--json", action="store_true", help="print the API's own JSON")
    shared.add_argument(
        "--retry-for", type=_seconds, default=60, metavar="SECONDS", help="default: 60"
    )
    parser = ArgumentParser(
        "afrr client",
        description="Bid from a terminal or a script.",
        epilog=_EPILOGUE,
        formatter_class=RawDescriptionHelpFormatter,
    )
    choices = parser.add_subparsers(dest="command", required=True)

    def command(name: str, does: str, run: object) -> ArgumentParser:
        added = choices.add_parser(name, help=does, description=does, parents=[shared])
        added.set_defaults(run=run)
        return added

    send = command("send", "send a file of bids", commands.send)
    send.add_argument("--idempotency-key", metavar="KEY", help="to repeat an earlier send")
    for each in (send, command("check", "judge a file, and save nothing", commands.send)):
        each.add_argument("file", help="JSON, CSV, a workbook or ReserveBid XML; - is stdin")
        each.add_argument("--partial", action="store_true", help="keep the valid bids")
        each.add_argument("--group", help="the bid group, where the file names none")

    bids = command("bids", "list a day's bids", commands.list_bids)
    bids.add_argument("--day", required=True, help="such as 2027-03-02")
    bids.add_argument("--direction", choices=["up", "down"])
    bids.add_argument("--group")
    bids.add_argument("--as-of", metavar="INSTANT", help="the book as it stood then")
    bids.add_argument("--page-size", type=int, default=10_000, metavar="N")

    notices = command("notices", "print notices, oldest first", commands.follow_notices)
    notices.add_argument("--follow", action="store_true", help="keep waiting for new ones")
    notices.add_argument("--cursor-file", type=Path, metavar="FILE", help="go on from the last run")
    notices.add_argument("--kind")
    notices.add_argument("--interval", type=_seconds, default=2, metavar="SECONDS")
    return parser
