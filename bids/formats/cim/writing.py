"""Building a document, element by element."""

import re
from datetime import UTC, datetime

from lxml import etree

from bids.formats.cim import codes

XML = "application/xml"
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Node:
    def __init__(self, element: etree._Element, namespace: str) -> None:
        self._element = element
        self._namespace = namespace

    @classmethod
    def root(cls, name: str, namespace: str) -> "Node":
        return cls(etree.Element(f"{{{namespace}}}{name}", nsmap={None: namespace}), namespace)

    def child(self, name: str) -> "Node":
        return Node(
            etree.SubElement(self._element, f"{{{self._namespace}}}{name}"), self._namespace
        )

    def add(self, name: str, value: object, scheme: str | None = None) -> None:
        """An element with text, unless the value is None."""
        if value is not None:
            element = self.child(name)._element
            element.text = NOT_XML.sub(" ", str(value))
            if scheme:
                element.set("codingScheme", scheme)

    def party(self, part: str, eic: str, role: str | None) -> None:
        self.add(f"{part}_MarketParticipant.mRID", eic, codes.EIC)
        self.add(f"{part}_MarketParticipant.marketRole.type", role)

    def interval(self, name: str, start: datetime, end: datetime) -> None:
        interval = self.child(name)
        interval.add("start", f"{start.astimezone(UTC):%Y-%m-%dT%H:%MZ}")
        interval.add("end", f"{end.astimezone(UTC):%Y-%m-%dT%H:%MZ}")

    def stamp(self, name: str, instant: datetime | None) -> None:
        self.add(name, instant and f"{instant.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}")

    def quarter_hour(self, start: datetime, end: datetime, volume: int, price: str) -> None:
        period = self.child("Period")
        period.interval("timeInterval", start, end)
        period.add("resolution", "PT15M")
        point = period.child("Point")
        point.add("position", 1)
        point.add("quantity.quantity", volume)
        point.add("energy_Price.amount", price)

    def reason(self, code: str, text: str) -> None:
        reason = self.child("Reason")
        reason.add("code", code)
        reason.add("text", text[:512])

    def as_bytes(self) -> bytes:
        return etree.tostring(
            self._element, xml_declaration=True, encoding="UTF-8", pretty_print=True
        )
