"""Options that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from datetime import UTC, datetime

from afrr.market_time import YEARS


def add_sandbox_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--sandbox", action="store_true", help="make a new database a sandbox, for good"
    )
    parser.add_argument(
        "--clock",
        type=_instant,
        metavar="INSTANT",
        help="make a new database a sandbox that is stopped at this instant",
    )


def _instant(text: str) -> datetime:
    try:
        instant = datetime.fromisoformat(text.upper())
    except ValueError:
        instant = datetime.min.replace(tzinfo=UTC)
    if instant.tzinfo is None or instant.year not in YEARS:
        raise ArgumentTypeError(
            f"{text!r} is not an instant with an offset, such as 2027-03-01T06:00:00Z"
        )
    return instant.astimezone(UTC)
