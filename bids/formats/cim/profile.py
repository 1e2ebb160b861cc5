"""Which elements and codes of a ReserveBid document this market honours. Any other is refused."""

from collections.abc import Iterator
from dataclasses import dataclass

from afrr.refusals import Rule
from afrr.tables.cells import quoted
from bids.formats.cim import codes
from bids.formats.cim.records import Record
from bids.formats.cim.values import Fault
from bids.rules.documents import INVALID, PARTY, UNSUPPORTED


@dataclass(frozen=True)
class Only:
    """An element that may hold only these codes, or with none, that may not be there."""

    values: tuple[str, ...]
    why: str
    needed: bool = False
    rule: Rule = UNSUPPORTED


def _never(what: str) -> Only:
    return Only((), f"{what} cannot be honoured. Leave it out.")


_AREA = Only((codes.BELGIUM,), f"The area must be Belgium, {codes.BELGIUM}.", needed=True)
_MEGAWATTS = Only(("MAW",), "Quantities must be in MW (MAW).")
_PER_MWH = Only(("MWH",), "Energy prices must be per MWh (MWH).")
_PRODUCT = Only(("A01", "A02", "A04"), "This market takes aFRR products only, not mFRR.")
_ZERO = ("0", "0.0", "0.00", "0.000")

_LIMITED = {
    "ReserveBid_MarketDocument": {
        "type": Only((codes.RESERVE_TENDER,), "The type must be A37, a reserve bid.", needed=True),
        "process.processType": Only((codes.AFRR,), "This market takes aFRR (A51) only."),
        "receiver_MarketParticipant.mRID": Only(
            (codes.OPERATOR_EIC,), f"The receiver must be {codes.OPERATOR_EIC}.", True, PARTY
        ),
        "domain.mRID": _AREA,
    },
    "Bid_TimeSeries": {
        "businessType": Only((codes.OFFER, "A96"), "A series must be an offer, B74.", needed=True),
        "connecting_Domain.mRID": _AREA,
        "quantity_Measure_Unit.name": _MEGAWATTS,
        "quantity_Measurement_Unit.name": _MEGAWATTS,
        "energyPrice_Measure_Unit.name": _PER_MWH,
        "energyPrice_Measurement_Unit.name": _PER_MWH,
        "currency_Unit.name": Only(("EUR",), "The currency must be EUR."),
        "divisible": Only((codes.YES,), "Indivisible bids cannot be honoured. Send A01.", True),
        "blockBid": Only((codes.NO,), "Block bids cannot be honoured."),
        "status/value": Only(
            (codes.AVAILABLE,), "It must be A06, available. To cancel a bid, send quantity 0."
        ),
        "standard_MarketProduct.marketProductType": _PRODUCT,
        "original_MarketProduct.marketProductType": _PRODUCT,
        "curveType": Only(
            (codes.FIXED_BLOCKS, codes.VARIABLE_BLOCKS), "The curve type must be A01 or A03."
        ),
        "stepIncrementQuantity": Only(_ZERO, "Activation in steps cannot be honoured."),
        "exclusiveBidsIdentification": _never("A set of exclusive bids"),
        "inclusiveBidsIdentification": _never("A set of inclusive bids"),
        "multipartBidIdentification": _never("A multipart bid"),
        "linkedBidsIdentification": _never("A link other than the bid group"),
        "Linked_BidTimeSeries/mRID": _never("A conditionally linked bid"),
        "resting_ConstraintDuration.duration": _never("A resting time"),
        "minimum_ConstraintDuration.duration": _never("A minimum duration"),
        "maximum_ConstraintDuration.duration": _never("A maximum duration"),
    },
    "Point": {
        "minimum_Quantity.quantity": Only(
            _ZERO, "A bid that is indivisible below a minimum quantity cannot be honoured."
        ),
        "price.amount": Only((), "That is a capacity price. Give energy_Price.amount instead."),
    },
}
_READ_OR_HARMLESS = {
    "ReserveBid_MarketDocument": """
        mRID revisionNumber createdDateTime reserveBid_Period.timeInterval/start
        reserveBid_Period.timeInterval/end sender_MarketParticipant.mRID
        sender_MarketParticipant.marketRole.type receiver_MarketParticipant.marketRole.type
        subject_MarketParticipant.mRID subject_MarketParticipant.marketRole.type
        original_MarketDocument.mRID original_MarketDocument.revisionNumber
    """,
    "Bid_TimeSeries": """
        mRID auction.mRID acquiring_Domain.mRID provider_MarketParticipant.mRID priority
        price_Measure_Unit.name price_Measurement_Unit.name registeredResource.mRID
        RegisteredResource/mRID flowDirection.direction marketAgreement.type marketAgreement.mRID
        marketAgreement.createdDateTime activation_ConstraintDuration.duration mktPSRType.psrType
        validity_Period.timeInterval/start validity_Period.timeInterval/end
        original_MarketDocument.mRID original_MarketDocument.revisionNumber
    """,
    "Period": "timeInterval/start timeInterval/end resolution",
    "Point": "position quantity.quantity energy_Price.amount quality",
    "Reason": "code text",
}
_PLAIN = {name: frozenset(elements.split()) for name, elements in _READ_OR_HARMLESS.items()}
_NEEDED = {
    name: [element for element, only in limited.items() if only.needed]
    for name, limited in _LIMITED.items()
}
_MEANINGS = {"A47": "mFRR", "A46": "replacement reserve", "A52": "FCR"}


def faults_in(record: Record) -> Iterator[Fault]:
    if twice := record.repeated:
        yield Fault(INVALID, twice, f"{record.name} has {twice} twice.")
    for element in _NEEDED.get(record.name, ()):
        if element not in record.fields:
            yield Fault(INVALID, element, f"{record.name} needs {element}.")
    for element, text in record.fields.items():
        if element in _PLAIN[record.name]:
            continue
        only = _LIMITED.get(record.name, {}).get(element) or _never("This element")
        if text not in only.values:
            meaning = _MEANINGS.get(text) if element == "process.processType" else None
            found = quoted(text) + (f", {meaning}" if meaning else "")
            yield Fault(only.rule, element, f"{element} is {found}. {only.why}")
