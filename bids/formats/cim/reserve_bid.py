"""Reading a ReserveBid document, versions 7.1 to 7.6."""

import hashlib
from collections.abc import Callable, Iterator
from typing import TypeVar

import msgspec

from afrr.refusals import Unreadable, Violation
from afrr.tables.cells import quoted
from bids.formats.cim import codes, values
from bids.formats.cim.profile import faults_in
from bids.formats.cim.records import Record, read_records
from bids.formats.cim.series import Interval, interval, read_series
from bids.formats.cim.values import Fault
from bids.rules.documents import UNSUPPORTED, Document, Header, Series

T = TypeVar("T")

_ROOT = "ReserveBid_MarketDocument"
_MOST_FAULTS = 5_000


def read_reserve_bid(content: bytes, default_group: str = "") -> Document:
    """XML that is no ReserveBid document is Unreadable. Any other fault is in `violations`."""
    namespace, root = read_records(content)
    if root.name != _ROOT:
        raise Unreadable(f"The XML is a {quoted(root.name)}. Send a {_ROOT}, or a table.")
    faults = [*_namespace_faults(namespace), *faults_in(root)]

    def attempt(read: Callable[[], T]) -> T | None:
        try:
            return read()
        except Fault as fault:
            faults.append(fault)
            return None

    header = Header(
        mrid=attempt(lambda: values.required(root, "mRID", values.identifier)),
        revision=attempt(lambda: values.required(root, "revisionNumber", values.revision)),
        created_at=attempt(lambda: values.required(root, "createdDateTime", values.instant)),
        sender=attempt(lambda: values.required(root, "sender_MarketParticipant.mRID", str)),
        sender_role=root.fields.get("sender_MarketParticipant.marketRole.type"),
        subject=root.fields.get("subject_MarketParticipant.mRID"),
    )
    within = attempt(lambda: interval(root, "reserveBid_Period.timeInterval"))
    series, violations = _read_all(root, within) if within else ([], [])
    return Document(
        header,
        mrids=[record.fields.get("mRID", "") for record in root.parts],
        series=series,
        violations=[*(_violation(fault, None, root.line) for fault in faults), *violations],
        default_group=default_group,
        digest=_digest(series, violations, default_group),
    )


def _namespace_faults(namespace: str) -> Iterator[Fault]:
    if namespace not in [codes.RESERVE_BID + version for version in codes.VERSIONS]:
        message = f"The namespace is “{namespace[:100]}”. Use {codes.RESERVE_BID}1 to 7:6."
        yield Fault(UNSUPPORTED, "xmlns", message)


def _read_all(root: Record, within: Interval) -> tuple[list[Series], list[Violation]]:
    found: list[Series] = []
    violations: list[Violation] = []
    count = 0
    for index, record in enumerate(root.parts):
        faults = {
            str(fault): (fault, part.line) for part in _walk(record) for fault in faults_in(part)
        }
        try:
            series = read_series(record, index, within, so_far=count)
        except Fault as fault:
            faults[str(fault)] = fault, record.line
        else:
            count += len(series.drafts)
            found += [] if faults else [series]
        if len(violations) < _MOST_FAULTS:
            violations += [_violation(fault, index, line) for fault, line in faults.values()]
    return found, violations


def _walk(record: Record) -> Iterator[Record]:
    yield record
    for part in record.parts:
        yield from _walk(part)


def _violation(fault: Fault, index: int | None, line: int) -> Violation:
    return fault.rule.broken(str(fault), index=index, row=line, field=fault.element)


def _digest(series: list[Series], violations: list[Violation], default_group: str) -> str:
    """Of what the document asks, so that a retry is known however it is indented or stamped."""
    digest = hashlib.sha256(repr([default_group, *(v.message for v in violations)]).encode())
    for one in series:
        digest.update(
            msgspec.json.encode([one.mrid, *(msgspec.structs.astuple(d)[2:] for d in one.drafts)])
        )
    return digest.hexdigest()
