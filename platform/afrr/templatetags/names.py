import re
from datetime import datetime
from typing import Any

from django import template

from afrr.operations import mail
from afrr.templatetags import units

register = template.Library()

_SPELT = {"cri": "CRI", "afrr": "aFRR", "bsp": "BSP", "elia": "Elia", "eic": "EIC"}
_SPELT |= {"mw": "MW", "ean": "EAN", "cctu": "CCTU", "sha256": "SHA-256"}
_INSTANT = re.compile(r"20\d\d-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)")


@register.filter
def words(name: str) -> str:
    """A role, a kind of notice or an action, for people: "cri-warning" is "CRI warning"."""
    first, *rest = name.replace(".", "-").replace("_", "-").split("-")
    return " ".join([_SPELT.get(first, first.capitalize()), *(_SPELT.get(w, w) for w in rest)])


@register.filter
def in_words(names: list[str]) -> str:
    return ", ".join(map(words, names))


@register.simple_tag
def differences(before: Any, after: Any) -> list[tuple[str, str, str]]:
    """What an audit entry changed, as (name, old, new)."""
    old, new = (each if isinstance(each, dict) else {"": each} for each in (before, after))
    changed = [name for name in new | old if old.get(name) != new.get(name)]
    rows = [(name, _text(old.get(name)), _text(new.get(name))) for name in changed]
    return [row for row in rows if any(row[1:])]


@register.simple_tag
def sends_mail() -> bool:
    return mail.is_set_up()


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return _in_brussels(value or "")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        return ", ".join(value) or "none"
    if isinstance(value, list):
        return "; ".join(map(_text, value))
    if isinstance(value, dict):
        parts = ((name.replace("_", " "), _text(each)) for name, each in value.items())
        return ", ".join(f"{name} {text}" for name, text in parts if text) or "none"
    return str(value)


def _in_brussels(text: str) -> str:
    if not _INSTANT.fullmatch(text):
        return text
    try:
        instant = datetime.fromisoformat(text)
    except ValueError:
        return text
    return f"{units.day(instant)} {units.hms(instant)}"
