"""ReserveBid documents as text, and the checking of answers against ENTSO-E's schemas."""

from datetime import timedelta
from functools import cache

from lxml import etree

from tests.support.market import made_up_eic, utc
from tests.support.shared import SHARED, shared

ELIA, BELGIUM = "10X1001A1001A094", "10YBE----------2"
ALDER = made_up_eic("alder")
SCHEMAS = {
    "Acknowledgement_MarketDocument": "iec62325-451-1-acknowledgement_v8_1.xsd",
    "MeritOrderList_MarketDocument": "iec62325-451-7-moldocument_v7_3.xsd",
    "ReserveBid_MarketDocument": "iec62325-451-7-reservebiddocument_v7_4.xsd",
}


def series(
    mrid="bid-1",
    *offers,
    start="2027-03-02T09:00Z",
    group="battery",
    direction="A01",
    terms="",
    reasons=(),
):
    """`offers` are (volume, price), for one quarter-hour after another."""
    offers = offers or [(10, "85.50")]
    end = utc(start) + timedelta(minutes=15 * len(offers))
    points = "".join(
        f"<Point><position>{position}</position><quantity.quantity>{volume}</quantity.quantity>"
        f"<energy_Price.amount>{price}</energy_Price.amount></Point>\n"
        for position, (volume, price) in enumerate(offers, 1)
    )
    resource = f'<registeredResource.mRID codingScheme="NBE">{group}</registeredResource.mRID>'
    explained = "".join(f"<Reason><code>{c}</code><text>{t}</text></Reason>" for c, t in reasons)
    return f"""<Bid_TimeSeries><mRID>{mrid}</mRID><businessType>B74</businessType>
        <acquiring_Domain.mRID codingScheme="A01">{BELGIUM}</acquiring_Domain.mRID>
        <connecting_Domain.mRID codingScheme="A01">{BELGIUM}</connecting_Domain.mRID>
        <quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>
        <currency_Unit.name>EUR</currency_Unit.name><divisible>A01</divisible>
        <status><value>A06</value></status>{resource if group else ""}
        <flowDirection.direction>{direction}</flowDirection.direction>{terms}
        <Period><timeInterval><start>{start}</start><end>{end:%Y-%m-%dT%H:%MZ}</end></timeInterval>
        <resolution>PT15M</resolution>{points}</Period>{explained}</Bid_TimeSeries>"""


def document(*all_series, mrid="doc-1", revision=1, created="2027-03-01T05:00:00Z", eic=ALDER):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
    <ReserveBid_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:4">
      <mRID>{mrid}</mRID><revisionNumber>{revision}</revisionNumber><type>A37</type>
      <process.processType>A51</process.processType>
      <sender_MarketParticipant.mRID codingScheme="A01">{eic}</sender_MarketParticipant.mRID>
      <sender_MarketParticipant.marketRole.type>A46</sender_MarketParticipant.marketRole.type>
      <receiver_MarketParticipant.mRID codingScheme="A01">{ELIA}</receiver_MarketParticipant.mRID>
      <receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
      <createdDateTime>{created}</createdDateTime>
      <reserveBid_Period.timeInterval><start>2027-03-01T00:00Z</start><end>2027-03-03T00:00Z</end>
      </reserveBid_Period.timeInterval><domain.mRID codingScheme="A01">{BELGIUM}</domain.mRID>
      {"".join(all_series)}</ReserveBid_MarketDocument>"""


def parsed(content):
    """The root, checked against its schema where the schemas are at hand."""
    root = etree.fromstring(content)
    if (SHARED / "cim" / "xsd").exists():
        schema_of(root).assertValid(root)
    return root


def schema_of(root):
    return _schema(SCHEMAS[etree.QName(root).localname])


def texts(element, path):
    """The texts at a path such as "Reason/code", whatever the namespace."""
    return [found.text for found in element.findall("{*}" + path.replace("/", "/{*}"))]


@cache
def _schema(name):
    return etree.XMLSchema(file=str(shared("cim", "xsd", name)))
