import pytest

from tests.support.market import rules_of
from transfers.models import Award

AWARD = {
    "bsp": "birch",
    "day": "2027-03-02",
    "cctu": 3,
    "direction": "up",
    "volume": 4,
    "price": 7.5,
}
BELGIAN = (
    "Toewijzingen maart\r\n\r\nDatum;BSP;Blok;Richting;Volume (MW);Prijs (€/MW/h)\r\n"
    "2/03/2027;Birch;08:00-12:00;opwaarts;4;7,50\r\n2/03/2027;birch;CCTU 3;op;4;7,5\r\n"
    "3/03/2027;cedar;6;neerwaarts;9;12\r\n"
).encode("cp1252")


def upload(market, content, query=""):
    return market.elia.post(f"/awards/import{query}", content, content_type="text/csv")


def test_an_entered_award_is_an_obligation_that_only_its_bsp_sees(market, trio):
    answer = market.elia.post("/awards", AWARD)
    assert (answer.status_code, answer.json()["price"]) == (201, "7.50")
    assert trio.totals("08:00") == trio.totals("11:45") == [17, 4, 0]
    assert trio.totals("12:00") == [0, 0, 0]
    assert trio.apis["birch"].get("/awards?day=2027-03-02").json()["results"] == [answer.json()]
    assert len(market.notices(trio.bsps["birch"], "award-entered")) == 1


@pytest.mark.parametrize(
    ("fields", "rules"),
    [
        ({"volume": 1, "price": "0.01"}, []),
        ({"price": 0}, []),
        ({"volume": 0}, ["volume-step"]),
        ({"volume": 1.5, "price": "0.001"}, ["volume-step", "price-decimals"]),
        ({"price": "-0.01"}, ["price-limit"]),
        ({"price": 10**11}, ["price-limit"]),
        ({"bsp": "nobody"}, ["bsp-unknown"]),
        ({"cctu": 7}, ["unreadable"]),
    ],
)
def test_an_award_is_whole_mw_at_a_price_in_cents(market, fields, rules):
    market.bsp("birch")
    answer = market.elia.post("/awards", AWARD | fields)
    assert (rules_of(answer) if rules else answer.status_code) == (rules or 201)


def test_a_belgian_file_is_imported_once_however_often_it_is_sent(market, trio):
    assert upload(market, BELGIAN, "?dry_run=true").json()["created"] == 3
    assert trio.totals() == [17, 0, 0]
    assert upload(market, BELGIAN).json()["created"] == 3
    assert upload(market, BELGIAN).json()["unchanged"] == 3
    assert trio.totals() == [17, 8, 0]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_imports_again_as_unchanged(market, trio, kind):
    upload(market, BELGIAN)
    answer = upload(market, market.elia.get(f"/awards/export?as={kind}").content).json()
    assert (answer["created"], answer["unchanged"]) == (0, 4)


def test_one_bad_row_refuses_the_whole_file_by_its_row(market, trio):
    (error,) = upload(market, BELGIAN.replace(b";9;", b";9,5;")).json()["errors"]
    assert (error["rule"], error["index"], error["row"]) == ("volume-step", 2, 6)
    (error,) = upload(market, BELGIAN.replace(b";6;", b";7;")).json()["errors"]
    assert (error["field"], error["row"]) == ("cctu", 6)
    assert Award.objects.count() == 1


def test_an_entered_award_can_be_removed_unless_it_was_transferred(market, trio):
    first, second = (market.elia.post("/awards", AWARD).json()["id"] for _ in range(2))
    trio.answer(trio.propose("birch", "cedar", 4), "cedar")
    assert market.elia.delete(f"/awards/{first}").status_code == 204
    assert rules_of(market.elia.delete(f"/awards/{second}")) == ["transfer-over-obligation"]
    assert trio.totals() == [17, 0, 4]
    auctioned = Award.objects.get(source="auction")
    assert market.elia.delete(f"/awards/{auctioned.public_id}").status_code == 409
