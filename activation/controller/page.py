"""The controller's own plain page."""

from collections.abc import Iterable, Sequence
from html import escape

from activation.controller.store import Held
from activation.formats.lists import MeritOrder
from afrr.market_time import label, rfc3339

_FRAME = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><title>{title}</title></head>
<body><main><h1>{title}</h1>
<p>A reference controller for sandboxes and tests. It is no grid controller.
Times are Brussels time.</p>
{body}</main></body></html>"""


def overview(sequence: int | None, held: Sequence[Held]) -> str:
    if sequence is None:
        body = "<p>No message yet. Set the platform's AFRR_CONTROLLER_URL to this address.</p>"
    else:
        rows = (
            [
                f'<a href="/?start={rfc3339(one.start)}&amp;direction={one.direction}">'
                f"{label(one.start)}</a>",
                one.direction,
                "firm" if one.firm else "provisional",
                str(one.bids),
            ]
            for one in held
        )
        body = f'<p>Message {sequence}; {len(held)} lists, also <a href="/lists">as JSON</a>.</p>'
        body += _table(["Quarter-hour", "Direction", "Status", "Bids"], rows)
    return _FRAME.format(title="Reference controller", body=body)


def one_list(found: MeritOrder) -> str:
    rows = (
        [
            escape(b.bsp),
            escape(b.group),
            f"{b.volume:g}",
            str(b.price),
            "yes" if b.available else "no",
        ]
        for b in found.bids
    )
    body = '<p><a href="/">All lists</a></p>'
    body += _table(["BSP", "Bid group", "MW", "€/MWh", "Available"], rows)
    return _FRAME.format(title=f"Merit order {found.direction}, {label(found.start)}", body=body)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    body = "\n".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
    return f'<table cellpadding="4"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
