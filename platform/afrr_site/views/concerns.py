from dataclasses import dataclass
from typing import Literal

from django.template.defaultfilters import pluralize


@dataclass(frozen=True)
class Concern:
    """One line of home: what is amiss, and where to go."""

    tone: Literal["bad", "warn", "info"]
    subject: str
    text: str
    url: str
    action: str


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{pluralize(count)}"


def worst_first(concerns: list[Concern]) -> list[Concern]:
    return sorted(concerns, key=lambda concern: ("bad", "warn", "info").index(concern.tone))
