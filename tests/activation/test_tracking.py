"""The figures beside the chart, and the BSP's own sum against its points."""

import pytest

from activation.queries.tracking import tracking
from afrr.market_time import QUARTER_HOUR
from tests.activation.sending import accepted, reading, send, supplying
from tests.support.activation import offer, run_controller
from tests.support.bids import TEN, row
from tests.support.market import utc

START = utc(TEN)
UP = offer("alder", "battery", "up", 10, 50, fat_activation=0, fat_deactivation=0)
DOWN = offer("alder", "battery", "down", 20, 5, fat_activation=0, fat_deactivation=0)


@pytest.fixture(autouse=True)
def _after_the_quarter_hour(market, desk):
    desk.accept(row())
    market.move_to(START + QUARTER_HOUR)


def band(desk, steps):
    found = desk.api.get("/tracking", {"start": TEN, "limit": steps}).json()["results"]
    return [(step["low_mw"], step["high_mw"]) for step in found]


def test_nothing_is_due_two_steps_after_one_that_the_controller_did_not_report(desk):
    run_controller(START, [UP], [10] * 4)
    assert band(desk, 4) == [(None, None), (None, None), (8.5, 11.5), (8.5, 11.5)]


def test_where_nothing_is_due_each_side_of_the_band_is_that_of_its_direction(desk):
    run_controller(START, [UP, DOWN], [0, 0, 0, 10, 0, -20])
    assert band(desk, 3)[2] == (-3, 1.5)


def test_a_deviation_in_a_direction_with_no_selected_volume_is_not_counted(desk):
    run_controller(START, [UP], [0, 0, 0, 10, 0])
    accepted(send(desk.api, supplying(TEN, [0, 0, -0.01, 1.5, 1.501])))
    assert tracking(START, START + QUARTER_HOUR, desk.bsp.pk).outside == 1


def test_the_stream_goes_on_with_the_first_step_after_an_instant_off_the_grid(desk):
    run_controller(START, [UP], [10] * 3)
    asked = {"after": "2027-03-02T09:00:01Z"}
    text = desk.api.get("/setpoints/stream", asked, headers={"Accept": "text/event-stream"}).text
    ids = [line[-9:] for line in text.splitlines() if line.startswith("id: ")]
    assert ids == ["09:00:04Z", "09:00:08Z"]


def test_the_total_is_held_against_the_points_that_take_part(market, desk):
    points = [
        reading(TEN, 1, taking_part=1, supplied=[4, 4, 4, None, 4, 4]),
        reading(TEN, 2, taking_part=[1, 0, 0, 1, 1, None], supplied=2),
    ]
    total = {"ean": "total", "time": TEN, "supplied": [6.001, 6, 3.998, 6, None, 6]}
    accepted(send(desk.api, *points, total))
    period = {"start": TEN, "end": "2027-03-02T09:00:28Z", "point": "total"}
    (found,) = desk.api.get("/telemetry", period).json()["results"]
    assert found["supplied_by_points"] == [6, 4, 4, None, 6, None, None]
    page = market.signed_in(market.staff).get("/activation/telemetry?bsp=alder&day=2027-03-02")
    assert "In 2 of 3 time steps" in page.text and "first at 10:00:04" in page.text
