from datetime import date, datetime

from afrr import clock
from afrr.locks import Space, lock, wait_for


def admit_to(day: date, *, alone: bool = False) -> datetime:
    """The instant of a write to a day's auction. Closing waits until that write is done."""
    clock.hold()
    lock(Space.AUCTION, [day.toordinal()], shared=not alone)
    return clock.now()


def wait_for_admitted(day: date) -> None:
    """After closure: wait for every write that was in time, and hold up no late one."""
    wait_for(Space.AUCTION, [day.toordinal()])
