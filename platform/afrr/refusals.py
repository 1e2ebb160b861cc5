"""Rules, what breaks them, and the problems that an operation can end in."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, ParamSpec

P = ParamSpec("P")

MAX_LISTED = 1000
"""The most errors, or warnings, that one answer lists."""


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule, or one warning, at one place in what was sent."""

    rule: str
    article: str
    message: str
    index: int | None = None
    row: int | None = None
    field: str | None = None

    def as_json(self) -> dict[str, Any]:
        return {
            "rule": self.rule,
            "article": self.article,
            "index": self.index,
            "row": self.row,
            "field": self.field,
            "message": self.message,
        }


@dataclass(frozen=True)
class Rule:
    """A rule's code and source. Declaring one enters it in `CATALOGUE`."""

    code: str
    article: str
    field: str | None = None

    def __post_init__(self) -> None:
        CATALOGUE.append(self)

    def broken(
        self,
        message: str,
        *,
        index: int | None = None,
        row: int | None = None,
        field: str | None = None,
    ) -> Violation:
        return Violation(self.code, self.article, message, index, row, field or self.field)


CATALOGUE: list[Rule] = []


@dataclass(frozen=True)
class Check(Generic[P]):
    """A rule with the function that judges it: a sentence where it is broken, else None."""

    rule: Rule
    judge: Callable[P, str | None]

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Violation | None:
        message = self.judge(*args, **kwargs)
        return None if message is None else self.rule.broken(message)


def rule(
    code: str, *, article: str, field: str | None = None
) -> Callable[[Callable[P, str | None]], Check[P]]:
    return lambda judge: Check(Rule(code, article, field), judge)


def unreadable(
    message: str, *, index: int | None = None, row: int | None = None, field: str | None = None
) -> Violation:
    """A value that could not be read, so that no market rule could judge it."""
    return Violation("unreadable", "", message, index, row, field)


class Problem(Exception):
    """An outcome that the user can mend. The API answers it as problem+json."""

    status = 400

    def __init__(self, title: str, errors: Sequence[Violation] = (), **extra: Any) -> None:
        super().__init__(title)
        self.title = title
        self.errors = list(errors)
        self.extra = extra

    def as_json(self) -> dict[str, Any]:
        listed = [error.as_json() for error in self.errors[:MAX_LISTED]]
        body = {"title": self.title, "status": self.status, "errors": listed, **self.extra}
        if len(self.errors) > MAX_LISTED:
            body["errors_omitted"] = len(self.errors) - MAX_LISTED
        return body


class Unreadable(Problem):
    status = 400


class Forbidden(Problem):
    status = 403


class NotFound(Problem):
    status = 404


class Conflict(Problem):
    status = 409


class Stale(Problem):
    status = 412


class TooLarge(Problem):
    status = 413


class Refusal(Problem):
    """Market rules were broken."""

    status = 422


def refuse_if(violations: Iterable[Violation | None], title: str = "Nothing was saved") -> None:
    if found := [violation for violation in violations if violation]:
        raise Refusal(title, found)
