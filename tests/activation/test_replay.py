import csv
import json

import pytest

from activation.controller.cli import main
from tests.activation.messages import listed, merit_order, message

BIDS = message(
    1,
    merit_order(listed("a", 15, "50.00"), listed("b,c", 30, "90.00", fat_activation=0)),
    merit_order(listed("d", 75, "5.00"), direction="down"),
)


@pytest.fixture
def replay(tmp_path, capsys):
    def run(*rows, options=()):
        (tmp_path / "message.json").write_text(json.dumps(BIDS))
        (tmp_path / "targets.csv").write_text("\n".join(["time,target_mw", *rows]))
        main(["replay", str(tmp_path / "message.json"), str(tmp_path / "targets.csv"), *options])
        return list(csv.reader(capsys.readouterr().out.splitlines()))

    return run


def test_a_replay_prints_every_bid_in_every_step_up_to_the_last_row(replay):
    rows = replay(
        "2027-03-02T10:00:00+01:00,20", "2027-03-02T09:00:04Z,-5", "2027-03-02T09:00:08Z,9"
    )
    assert rows == [
        ["time", "bid", "requested_mw"],
        ["2027-03-02T09:00:00Z", "a", "0.2"],
        ["2027-03-02T09:00:00Z", "b,c", "5"],
        ["2027-03-02T09:00:00Z", "d", "0"],
        ["2027-03-02T09:00:04Z", "a", "0"],
        ["2027-03-02T09:00:04Z", "b,c", "4.6"],
        ["2027-03-02T09:00:04Z", "d", "-1"],
    ]


def test_a_quarter_hour_without_a_list_goes_on_with_the_last_one(replay):
    rows = replay("2027-03-02T08:59:00Z,-40", "2027-03-02T09:15:04Z,")
    assert rows[1][0] == "2027-03-02T09:00:00Z"
    assert rows[-1] == ["2027-03-02T09:15:00Z", "d", "-40"]


def test_a_replay_can_run_a_fallback(replay):
    options = ["--mode", "pro-rata", "--need-up", "30"]
    rows = replay("2027-03-02T09:00:00Z,10", "2027-03-02T09:05:00Z,0", options=options)
    assert [row[2] for row in rows[-3:]] == ["5", "5", "0"]


@pytest.mark.parametrize(
    ("rows", "told"),
    [
        (["2027-03-02T09:00:00Z,ten", "2027-03-02T09:01:00Z,0"], "row 2"),
        (["2027-03-02T09:00:00Z,", "2027-03-02T09:01:00Z,0"], "row 2: Give a target"),
        (["2027-03-02T09:01:00Z,1", "2027-03-02T09:00:00Z,0"], "row 3: .* not later"),
        (["2027-03-02T09:00:00Z,1"], "at least two rows"),
    ],
)
def test_a_fault_in_the_targets_is_named_with_its_row(replay, rows, told):
    with pytest.raises(SystemExit, match=f"(?s)targets.csv.*{told}"):
        replay(*rows)
