import pytest

from tests.activation.sending import accepted, send, supplying
from tests.support.bids import Desk, row
from tests.support.market import rules_of
from tests.support.pools import ean, point

MEMBERS = f"/low-voltage-groups/{ean(1)}/members?bsp=alder"


@pytest.fixture
def desk(market):
    group = point(1, kind="lv_group", max_up=5, max_down=5)
    return Desk(market, points=[group, point(2)], groups={"homes": [1]})


def put(market, *members):
    listed = [{"ean": code, "max_up": up, "max_down": -0.005} for code, up in members]
    return market.elia.put(MEMBERS, {"members": listed})


def test_the_members_give_the_group_its_size_and_a_new_list_replaces_the_old(market, desk):
    put(market, (ean(10), 1), (ean(11), 1), (ean(12), 1))
    size = accepted(put(market, (ean(11), 0.9995), (ean(13), 0.0005)))
    assert size == {"members": 2, "max_up": 1, "max_down": 0.01}
    assert [each["ean"] for each in desk.api.get(MEMBERS).json()["results"]] == [ean(11), ean(13)]
    assert desk.broken(row("homes", volume=1)) == []
    assert desk.broken(row("homes", volume=2)) == ["volume-over-points"]


def test_a_file_of_members_is_refused_by_row_and_the_old_list_stands(market, desk):
    Desk(market, "birch", first=5)
    put(market, (ean(10), 1))
    lines = ["EAN;max up;max down", f"{ean(9)[:-1]}{9 - int(ean(9)[-1])};0,5;0", f"{ean(2)};0,5;0"]
    lines += [f"{ean(5)};0,5;0", f"{ean(11)};5;0", f"{ean(12)};0,5;N/A"]
    refused = market.elia.put(MEMBERS, "\n".join(lines), content_type="text/csv")
    assert [(error["row"], error["rule"]) for error in refused.json()["errors"]] == [
        (2, "ean-invalid"),
        (3, "point-duplicate"),
        (4, "point-in-other-pool"),
        (5, "point-values"),
    ]
    assert len(desk.api.get(MEMBERS).json()["results"]) == 1


def test_only_a_low_voltage_group_has_members(market, desk):
    assert market.elia.put(MEMBERS.replace(ean(1), ean(2)), {"members": []}).status_code == 404


def test_the_members_telemetry_adds_up_for_their_group(market, desk):
    start = "2027-03-01T07:00:00Z"
    put(market, (ean(10), 1), (ean(11), 1))
    desk.accept(row("homes", start, volume=2))
    market.move_to("2027-03-01T07:01:00Z")
    accepted(send(desk.api, supplying(start, [0.004], 10), supplying(start, [0.003], 11)))
    assert desk.api.get("/tracking").json()["results"][0]["supplied_mw"] == 0.007
    assert rules_of(send(desk.api, supplying(start, [0.004], 12))) == ["point-not-in-pool"]
