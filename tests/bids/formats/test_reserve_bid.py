from decimal import Decimal

import pytest

from afrr.refusals import Unreadable
from bids.formats.cim.reserve_bid import read_reserve_bid
from tests.support.documents import BELGIUM, ELIA, document, series
from tests.support.shared import shared

PLAIN = document(series("a", (10, "85.50"), (12, "-3")))
AFTER_DIVISIBLE = "</divisible>"


def drafts_of(text):
    read = read_reserve_bid(text.encode() if isinstance(text, str) else text)
    assert read.violations == []
    return [draft for one in read.series for draft in one.drafts]


def offers_of(text):
    return [(d.group, f"{d.start:%H:%M}", d.volume, d.price) for d in drafts_of(text)]


@pytest.mark.parametrize("version", "123456")
def test_every_version_gives_the_same_bids(version):
    text = PLAIN.replace("document:7:4", f"document:7:{version}")
    if version in "12":
        text = text.replace("Measurement_Unit", "Measure_Unit")
    if version == "6":
        text = text.replace("<registeredResource.mRID", "<RegisteredResource><mRID")
        text = text.replace("</registeredResource.mRID>", "</mRID></RegisteredResource>")
    assert offers_of(text) == [("battery", "09:00", 10, 85.5), ("battery", "09:15", 12, -3)]


def test_prefixes_comments_and_utf_16_change_nothing():
    prefixed = PLAIN.replace("<", "<c:").replace("<c:/", "</c:").replace("<c:?", "<?")
    prefixed = prefixed.replace("xmlns=", "xmlns:c=").replace("85.50", " 85<!-- x -->.50 ")
    assert offers_of(prefixed.replace("UTF-8", "UTF-16").encode("utf-16")) == offers_of(PLAIN)


def test_a_missing_position_is_left_alone_unless_the_curve_has_variable_blocks():
    gap = PLAIN.replace("09:30Z", "10:00Z").replace("<position>2", "<position>3")
    assert [offer[1:3] for offer in offers_of(gap)] == [("09:00", 10), ("09:30", 12)]
    held = gap.replace("<Period>", "<curveType>A03</curveType><Period>")
    assert [offer[2] for offer in offers_of(held)] == [10, 10, 12, 12]


def test_contracted_and_fat_are_said_in_the_documented_way():
    fat = "<activation_ConstraintDuration.duration>PT2M30S</activation_ConstraintDuration.duration>"
    text = document(
        series("a"),
        series("b", terms=f"<marketAgreement.type>A01</marketAgreement.type>{fat}"),
        series(
            "c",
            terms=f"<marketAgreement.mRID>non-contracted</marketAgreement.mRID>{fat}",
            reasons=[("A95", "fat_deactivation=PT60S"), ("B18", "Tripped")],
        ),
    )
    terms = [
        (d.contracted, d.fat_activation, d.fat_deactivation, d.reason) for d in drafts_of(text)
    ]
    half = Decimal("2.5")
    assert terms == [
        (None, None, None, ""),
        (True, half, half, ""),
        (False, half, 1, "forced-outage"),
    ]


def added(element, value):
    return AFTER_DIVISIBLE, f"{AFTER_DIVISIBLE}<{element}>{value}</{element}>"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (">A51<", ">A47<", "mFRR"),
        (">A37<", ">A26<", "must be A37"),
        (":7:4", ":6:0", "namespace"),
        (ELIA, "10X1001A1001A264", "receiver must be"),
        (f"{BELGIUM}</connecting", "10YFI-1--------U</connecting", "must be Belgium"),
        ("<divisible>A01", "<divisible>A02", "Indivisible"),
        (">EUR<", ">NOK<", "currency"),
        (">MAW<", ">KWT<", "in MW"),
        (">PT15M<", ">PT60M<", "resolution"),
        (">A06<", ">A11<", "send quantity 0"),
        (*added("exclusiveBidsIdentification", "x"), "exclusive"),
        (*added("multipartBidIdentification", "x"), "multipart"),
        (*added("linkedBidsIdentification", "x"), "link"),
        (*added("blockBid", "A01"), "Block bids"),
        (*added("minimum_ConstraintDuration.duration", "PT30M"), "minimum duration"),
        (*added("somethingNew", "1"), "somethingNew"),
        (*added("divisible", "A01"), "divisible twice"),
        (
            "</position>",
            "</position><minimum_Quantity.quantity>5</minimum_Quantity.quantity>",
            "minimum",
        ),
        ("energy_Price.amount", "price.amount", "capacity price"),
        ("direction>A01", "direction>A03", "neither A01"),
        ("<position>2", "<position>3", "2 positions, not 3"),
        ("<position>2", "<position>1", "same position twice"),
        ("85.50", "85,50", "not a number"),
        ("2027-03-02T09:00Z", "2027-03-02T09:00", "not an instant"),
        ("2027-03-02T09:00Z", "2027-03-02T08:55Z", "not whole quarter-hours"),
        ("2027-03-03T00:00Z", "2027-03-02T09:15Z", "outside the document"),
        ("</Period>", "</Period><Reason><code>A95</code><text>fat=3</text></Reason>", "“fat”"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(old, new, cause):
    read = read_reserve_bid(PLAIN.replace(old, new).encode())
    assert {cause in violation.message for violation in read.violations} == {True}


def test_a_published_exclusive_mfrr_document_is_refused_for_each_reason():
    read = read_reserve_bid(shared("cim", "examples", "statnett-mfrr-exclusive.xml").read_bytes())
    elements = {violation.field for violation in read.violations}
    assert read.series == []
    assert elements >= {"process.processType", "exclusiveBidsIdentification", "divisible"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN[:-30], "XML cannot be read"),
        ("<html><table/></html>", "is a “html”"),
        (PLAIN.replace("UTF-8", "klingon"), "encoding"),
        (
            PLAIN.replace("?>", '?><!DOCTYPE a [<!ENTITY g "wind">]>').replace("battery", "&g;"),
            "DOCTYPE",
        ),
    ],
)
def test_xml_that_is_no_plain_reserve_bid_is_unreadable(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read_reserve_bid(text.encode())
