import json
from typing import Any

from django import template

from afrr.operations import mail

register = template.Library()

_SPELT = {"cri": "CRI", "afrr": "aFRR", "bsp": "BSP", "elia": "Elia", "eic": "EIC"}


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
    return [(name, _text(old.get(name)), _text(new.get(name))) for name in changed]


@register.simple_tag
def sends_mail() -> bool:
    return mail.is_set_up()


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and all(isinstance(each, str) for each in value):
        return ", ".join(value) or "none"
    return json.dumps(value, ensure_ascii=False)
