import json

import pytest

from afrr.models import AuditEntry
from tests.activation.sending import accepted, reading, send, supplying
from tests.support.bids import Desk
from tests.support.market import rules_of
from tests.support.pools import ean

T0, T1, T2 = (f"2027-03-01T05:00:{second:02}Z" for second in (0, 4, 8))
NOW = "2027-03-01T06:00:00Z"


@pytest.fixture
def desk(market):
    return Desk(market, groups={})


def stored(api, start=T0, end="2027-03-01T05:00:12Z", **query):
    return api.get("/telemetry", {"start": start, "end": end, **query}).json()["results"]


def counts(response):
    return [accepted(response)[name] for name in ("stored", "corrected", "unchanged")]


def send_file(api, *lines, query=""):
    return api.post(f"/telemetry?{query}", "\n".join(lines), content_type="text/csv")


def test_a_gap_reads_back_as_a_gap_and_0_as_0(desk):
    send(desk.api, reading(T0, measured=[-1.25, None, 0], taking_part=[True, 0, None]))
    nothing = [None] * 3
    expected = reading(T0, measured=[-1.25, None, 0], taking_part=[1, 0, None])
    assert stored(desk.api) == [expected | {"baseline": nothing, "supplied": nothing}]


def test_late_data_fills_a_gap_a_repeat_changes_nothing_and_a_correction_is_audited(desk):
    assert counts(send(desk.api, reading(T0, measured=[1, None, 3]))) == [2, 0, 1]
    assert counts(send(desk.api, reading(T0, measured=[1, 2]))) == [1, 0, 1]
    assert not AuditEntry.objects.filter(action="telemetry.corrected").exists()
    assert counts(send(desk.api, reading(T2, measured=4))) == [0, 1, 0]
    assert stored(desk.api)[0]["measured"] == [1, 2, 4]
    assert AuditEntry.objects.get(action="telemetry.corrected").after["readings"] == 1


def test_the_receipt_counts_the_measurements_that_lack_another_value(desk):
    send(desk.api, reading(T0, baseline=[0, None, 0]))
    sent = send(desk.api, reading(T0, measured=[1, 1, None], taking_part=1, supplied=-1))
    assert sent.json()["incomplete"] == 1


def test_a_list_of_values_runs_on_into_the_next_quarter_hour(desk):
    send(desk.api, reading("2027-03-01T04:59:56Z", measured=[1, 2]))
    assert stored(desk.api, "2027-03-01T04:59:56Z", T1)[0]["measured"] == [1, 2]


@pytest.mark.parametrize(
    ("item", "code"),
    [
        (reading(T0, 9, measured=1), "point-not-in-pool"),
        (reading("2026-12-31T22:59:56Z", measured=1), "point-not-in-pool"),
        (reading("2027-03-01T05:00:02Z", measured=1), "time-step"),
        (reading("2027-03-01T05:00:00.001Z", measured=1), "time-step"),
        (reading(T1, measured=[1, float("nan")]), "telemetry-value"),
        (reading(T1, baseline=float("-inf")), "telemetry-value"),
        (reading(T1, measured=2000.001), "telemetry-value"),
        (reading(T1, taking_part=0.5), "telemetry-value"),
        (reading(T1, fcr_correction=1), "telemetry-value"),
        (reading("2027-03-01T06:01:04Z", measured=1), "telemetry-future"),
        (reading("2027-03-02T06:00:04Z", baseline=1), "telemetry-future"),
        (reading(T1, measured="one"), "unreadable"),
        (reading(T1, mesured=1), "unreadable"),
        (reading(T1, measured=[1], baseline=[1, 2]), "unreadable"),
        (reading("2027-03-01T05:00:04", measured=1), "unreadable"),
    ],
)
def test_a_bad_reading_is_refused_by_its_index_and_only_partial_keeps_the_rest(desk, item, code):
    body = json.dumps({"readings": [reading(T0, 2, measured=5), item]})
    refused = desk.api.post("/telemetry", body, content_type="application/json")
    assert refused.status_code == (400 if code == "unreadable" else 422)
    assert [(error["rule"], error["index"]) for error in refused.json()["errors"]] == [(code, 1)]
    assert stored(desk.api) == []
    kept = desk.api.post("/telemetry?partial=true", body, content_type="application/json")
    assert (counts(kept), rules_of(kept)) == ([1, 0, 0], [code])


def test_a_measurement_may_be_a_minute_ahead_and_a_baseline_a_day(desk):
    early = [
        reading("2027-03-01T06:01:00Z", measured=2000),
        reading("2027-03-02T06:00:00Z", baseline=1),
    ]
    assert counts(send(desk.api, *early)) == [2, 0, 0]


def test_a_baseline_can_change_until_its_step_begins(desk):
    send(desk.api, reading(NOW, baseline=[1, 1]))
    assert rules_of(send(desk.api, reading(NOW, baseline=[2, 1]))) == ["baseline-final"]
    assert counts(send(desk.api, reading(NOW, baseline=[1, 2]))) == [0, 1, 1]


def test_two_values_for_one_step_in_one_batch_are_both_refused(desk):
    same = [reading(T1, measured=1), reading(T1, measured=1, baseline=2)]
    refused = send(desk.api, reading(T0, measured=1), *same, reading(T0, measured=2))
    assert [(e["rule"], e["index"]) for e in refused.json()["errors"]] == [
        ("telemetry-conflict", 0),
        ("telemetry-conflict", 3),
    ]


def test_a_belgian_file_with_local_times_and_the_bsps_totals_is_read(desk):
    sent = send_file(
        desk.api,
        "Time;EAN;DP_measured (MW);DP_baseline;DP_aFRR;DP_aFRR,supplied;FCR correction",
        f"01/03/2027 06:00:00;{ean(1)};-1,5;0;1;1,5;",
        f"01/03/2027 06:00:08;{ean(1)};;0;0;;",
        "01/03/2027 06:00:04;Total;;;;1,5;0,25",
    )
    assert counts(sent) == [3, 0, 0]
    (meter,) = stored(desk.api)
    assert (meter["measured"], meter["taking_part"]) == ([-1.5, None, None], [1, None, 0])
    assert stored(desk.api, point="total")[0]["fcr_correction"] == [None, 0.25, None]


def test_a_file_is_refused_by_the_rows_that_a_person_sees(desk):
    refused = send_file(
        desk.api,
        "time,ean,measured",
        f"{T0},{ean(1)},1.250",
        "",
        f"{T1},{ean(1)},NaN",
        f"{T1},{ean(9)},1",
        f"2027-03-01T05:00:09Z,{ean(1)},1",
    )
    found = [(error["row"], error["rule"]) for error in refused.json()["errors"]]
    assert found == [(4, "telemetry-value"), (5, "point-not-in-pool"), (6, "time-step")]


@pytest.mark.parametrize(
    "body", ["{", '{"readings": 1}', "{}", "time,ean\n", '{"readings": [[' + "[" * 5000]
)
def test_an_unreadable_body_is_a_400(desk, body):
    assert desk.api.post("/telemetry", body, content_type="text/plain").status_code == 400


def test_an_empty_batch_stores_nothing(desk):
    assert counts(send(desk.api)) == [0, 0, 0]


def test_another_bsps_point_is_refused_like_one_that_does_not_exist(market, desk):
    other = Desk(market, "birch", groups={}, first=5)
    theirs, nobodys = (send(other.api, supplying(T0, [1], n)).json() for n in (1, 9))
    assert json.dumps(theirs).replace(ean(1), "") == json.dumps(nobodys).replace(ean(9), "")
