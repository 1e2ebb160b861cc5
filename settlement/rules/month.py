from dataclasses import dataclass
from datetime import date, datetime

from afrr.market_time import DAY, at


@dataclass(frozen=True, order=True)
class Month:
    """A calendar month in Brussels."""

    year: int
    number: int

    @classmethod
    def of(cls, day: date) -> "Month":
        return cls(day.year, day.month)

    def __str__(self) -> str:
        return f"{self.year:04}-{self.number:02}"

    def __add__(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def __sub__(self, months: int) -> "Month":
        return self + -months

    @property
    def first(self) -> date:
        return date(self.year, self.number, 1)

    @property
    def last(self) -> date:
        return (self + 1).first - DAY

    @property
    def days(self) -> list[date]:
        return [self.first + number * DAY for number in range(self.last.day)]

    @property
    def start(self) -> datetime:
        return at(self.first)

    @property
    def end(self) -> datetime:
        return at((self + 1).first)

    @property
    def name(self) -> str:
        return f"{self.first:%B %Y}"
