"""One heading of the wide layout: a group, a direction and what is given of its bid."""

import re
from dataclasses import dataclass, replace

from afrr.direction import Direction
from afrr.tables import Column
from afrr.tables.cells import DIRECTIONS, fold
from afrr.tables.units import unit_of
from bids.formats import columns

_MEASURES = {
    key: column
    for column in (columns.VOLUME, columns.PRICE, columns.CONTRACTED)
    for key in column.keys
}
_BY_UNIT = {"MW": columns.VOLUME, "€/MWh": columns.PRICE, "€": columns.PRICE}
_ARROWS = str.maketrans({"↑": " up ", "▲": " up ", "↓": " down ", "▼": " down "})
_ARROW_BEFORE_WORD = re.compile(r"[↑▲]\s*(?=up\b)|[↓▼]\s*(?=down\b)", re.IGNORECASE)
_WORD = re.compile(r"[^\s_:|.,-]+")
_LONGEST = 200


@dataclass(frozen=True)
class Title:
    """What one heading names. A contracted column may serve both directions."""

    group: str
    direction: Direction | None
    measure: Column
    unit: str | None

    @property
    def name(self) -> str:
        return column_name(self.group, self.direction, self.measure)


def column_name(group: str, direction: Direction | None, measure: Column) -> str:
    return " ".join(filter(None, (group, direction, measure.name)))


def read_title(text: str) -> Title | None:
    """Read from the right, so that a group may be called anything."""
    if len(text) > _LONGEST:
        return None
    rest, unit = _ARROW_BEFORE_WORD.sub("", text).translate(_ARROWS).strip(), None
    if (remark := re.fullmatch(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", rest)) is not None:
        unit = unit_of(remark[2])
        rest = remark[1] if unit else f"{remark[1]} {remark[2]}"
    direction, measure = None, None
    while cuts := _cuts(rest):
        for before, words in cuts:
            if not direction and fold(words) in DIRECTIONS:
                direction = DIRECTIONS[fold(words)]
            elif not (unit or measure or direction) and unit_of(words):
                unit = unit_of(words)
            elif not measure and fold(words) in _MEASURES:
                measure = _MEASURES[fold(words)]
            else:
                continue
            rest = before
            break
        else:
            break
    measure = measure or _BY_UNIT.get(unit or "")
    if measure and (direction or (measure is columns.CONTRACTED and rest)):
        return Title(rest, direction, measure, unit)
    return None


def _cuts(text: str) -> list[tuple[str, str]]:
    """The text cut before each of its last three words, the longest tail first."""
    cuts = []
    for word in list(_WORD.finditer(text))[-3:]:
        before = text[: word.start()]
        # In "wind- up", the hyphen belongs to the group's name.
        cut = (
            before.rstrip().removesuffix(" -").rstrip(" :|,")
            if before[-1:].isspace()
            else before[:-1]
        )
        cuts.append((cut, text[word.start() :]))
    return cuts


def regrouped(title: Title | None, text: str, groups: set[str]) -> Title | None:
    """The heading "wind down contracted" belongs to the group "wind down", where there is one."""
    if title and title.group not in groups and (whole := _cuts(text)[-1][0]) in groups:
        return replace(title, group=whole, direction=None)
    return title
