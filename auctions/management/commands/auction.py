import json
from argparse import ArgumentParser, ArgumentTypeError
from datetime import date
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from afrr.market_time import read_day
from afrr.refusals import Problem
from afrr.uploads import Upload
from auctions.formats.entries import MAX_MW
from auctions.formats.reading import BidFile, read_bids
from auctions.formats.report import FACTORS, Json
from auctions.formats.summary import summary_of
from auctions.offline import clear_offline
from auctions.rules.bids import Volumes
from auctions.rules.calendar import SECOND
from auctions.rules.figures import AuctionFigures
from auctions.rules.highs import SolverFailed

_ANY_DAY_OF_24_HOURS = date(2027, 1, 1)
_ERRORS_SHOWN = 20


def _megawatts(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 9 and int(text) <= MAX_MW):
        raise ArgumentTypeError(f"give whole MW from 0 to {MAX_MW}")
    return int(text)


def _percentage(text: str) -> Decimal:
    try:
        if (number := Decimal(text.removesuffix("%"))).is_finite():
            return number
    except InvalidOperation:
        pass
    raise ArgumentTypeError("give a percentage, such as 120")


class Command(BaseCommand):
    help = "Validate and award the capacity bids in a file. It needs no database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("action", choices=["clear"])
        add("file", type=Path, help="JSON, CSV or a workbook, with a `bsp` on each bid")
        add("--up", type=_megawatts, metavar="MW", help="to buy, in place of the file's")
        add("--down", type=_megawatts, metavar="MW")
        add("--rc-factor", type=_percentage, metavar="PERCENT", help="for both directions")
        for name in FACTORS:
            add(f"--{name.replace('_', '-')}", type=_percentage, metavar="PERCENT")
        add("--day", help="the delivery day, for its real hours (else 24)")
        add("--second", action="store_true", help="a second auction, which ends with the top-up")
        add("--json", action="store_true", help="print every step and each bid's fate as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        try:
            result = _clear(read_bids(Upload(path.read_bytes(), name=path.name)), options)
        except OSError as error:
            raise CommandError(f"{path}: {error.strerror}") from None
        except Problem as problem:
            raise CommandError(f"{path}: {_explained(problem)}") from None
        except SolverFailed as failure:
            raise CommandError(str(failure)) from None
        text = json.dumps(result, indent=2) if options["json"] else "\n".join(summary_of(result))
        self.stdout.write(text)


def _clear(file: BidFile, options: dict[str, Any]) -> Json:
    up = file.up if options["up"] is None else options["up"]
    down = file.down if options["down"] is None else options["down"]
    if up is None and down is None:
        raise CommandError("Say how much to buy: --up MW and --down MW.")
    day = read_day(options["day"]) if options["day"] else file.day
    return clear_offline(
        file.entries,
        day or next((entry.day for entry in file.entries if entry.day), _ANY_DAY_OF_24_HOURS),
        Volumes(up or 0, down or 0),
        _figures(file, options),
        top_up=options["second"] or file.round == SECOND,
        seconds=settings.AFRR_AUCTION_SECONDS,
    )


def _figures(file: BidFile, options: dict[str, Any]) -> AuctionFigures:
    """An analyst may try an RC factor above the contract's 120%."""
    factors: dict[str, Any] = dict(file.factors)
    if options["rc_factor"] is not None:
        factors |= dict.fromkeys(("rc_factor_up", "rc_factor_down"), options["rc_factor"])
    factors |= {name: options[name] for name in FACTORS if options[name] is not None}
    for name, value in factors.items():
        if not (least := 100 if name == "tdc_factor" else 10) <= value <= 1000:
            raise CommandError(f"{name} is a percentage from {least} to 1000, such as 120.")
    return AuctionFigures(**factors)


def _explained(problem: Problem) -> str:
    lines = [problem.title.removesuffix("; nothing was saved")]
    for error in problem.errors[:_ERRORS_SHOWN]:
        place = f"row {error.row}" if error.row else f"index {error.index}"
        known = error.row is not None or error.index is not None
        lines.append(f"  {f'{place}: ' if known else ''}{error.message} ({error.rule})")
    if len(problem.errors) > _ERRORS_SHOWN:
        lines.append(f"  and {len(problem.errors) - _ERRORS_SHOWN} more")
    return "\n".join(lines)
