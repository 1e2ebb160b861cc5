"""Documents that nobody here wrote."""

from decimal import Decimal

from entsoe.xml_models import iec62325_451_7_reservebiddocument_v7_4 as cim
from xsdata.models.datatype import XmlDuration
from xsdata_pydantic.bindings import XmlParser, XmlSerializer

from tests.support.bids import DAY
from tests.support.documents import ALDER, BELGIUM, ELIA, parsed, schema_of, texts
from tests.support.shared import shared


def test_fingrids_example_reaches_the_controller_as_10_mw_down_at_minus_15(
    desk, market, controller
):
    text = shared("cim", "examples", "fingrid-afrr-reserve-bid.xml").read_text()
    for old, new in {
        ">-----------<": f">{ALDER}<",
        "10X1001A1001A264": ELIA,
        "10YFI-1--------U": BELGIUM,
        "10Y1001A1001A91G": BELGIUM,
        "2025-03-14": DAY,
    }.items():
        text = text.replace(old, new)
    response = desk.api.post("/bids?group=battery", text, content_type="application/xml")
    answer = parsed(response.content)
    assert (response.status_code, texts(answer, "Reason/code")) == (200, ["A01"])
    assert schema_of(answer).validate(answer)
    market.move_to("2027-03-02T09:20:00Z")
    market.run_jobs()
    place = {"start": "2027-03-02T09:45:00Z", "direction": "down"}
    assert controller.listed("volume", "price", **place) == [(10, "-15.00")]
    assert controller.lists[place["start"], "down"]["firm"]


def by_the_bindings():
    def eic(kind, value):
        return kind(value=value, coding_scheme="A01")

    half_hour = cim.EsmpDateTimeInterval(start="2027-03-02T09:00Z", end="2027-03-02T09:30Z")
    points = [
        cim.Point(position=1, quantity_quantity=Decimal(10), energy_price_amount=Decimal("85.5")),
        cim.Point(position=2, quantity_quantity=Decimal("7.0"), energy_price_amount=Decimal(90)),
    ]
    series = cim.BidTimeSeries(
        m_rid="bid-1",
        business_type="B74",
        acquiring_domain_m_rid=eic(cim.AreaIdString, BELGIUM),
        connecting_domain_m_rid=eic(cim.AreaIdString, BELGIUM),
        quantity_measurement_unit_name="MAW",
        currency_unit_name="EUR",
        divisible="A01",
        registered_resource_m_rid=eic(cim.ResourceIdString, "battery"),
        flow_direction_direction="A01",
        market_agreement_type="A01",
        activation_constraint_duration_duration=XmlDuration("PT3M"),
        period=[
            cim.SeriesPeriod(time_interval=half_hour, resolution=XmlDuration("PT15M"), point=points)
        ],
    )
    return cim.ReserveBidMarketDocument(
        m_rid="doc-1",
        revision_number="1",
        type_value="A37",
        process_process_type="A51",
        sender_market_participant_m_rid=eic(cim.PartyIdString, ALDER),
        sender_market_participant_market_role_type="A46",
        receiver_market_participant_m_rid=eic(cim.PartyIdString, ELIA),
        receiver_market_participant_market_role_type="A34",
        created_date_time="2027-03-01T05:00:00Z",
        reserve_bid_period_time_interval=half_hour,
        domain_m_rid=eic(cim.AreaIdString, BELGIUM),
        bid_time_series=[series],
    )


def test_an_independent_client_sends_bids_and_reads_them_back(desk):
    text = XmlSerializer().render(by_the_bindings())
    assert desk.api.post("/bids", text, content_type="application/xml").status_code == 200
    fields = ("volume", "price", "contracted", "fat_activation", "fat_deactivation")
    found = [tuple(bid[name] for name in fields) for bid in desk.bids()]
    assert found == [(10, "85.50", True, 3, 3), (7, "90.00", True, 3, 3)]
    exported = desk.api.get(f"/bids/export?day={DAY}&as=xml").content
    read = XmlParser().from_bytes(exported, cim.ReserveBidMarketDocument)
    assert [one.period[0].point[0].quantity_quantity for one in read.bid_time_series] == [10, 7]
