"""`afrr client`, against the platform behind a relay that can lose answers."""

import json
from types import SimpleNamespace

import pytest
from django.db import connections
from django.test import Client

from afrr import clock
from afrr.client import commands
from afrr.client.cli import main
from afrr.notify import notify
from bids.models import Submission
from tests.support.bids import DAY, Desk, row
from tests.support.loopback import loopback_server


@pytest.fixture
def platform(market, monkeypatch, tmp_path):
    """`faults` holds what to do instead of answering each of the next requests."""
    desk, faults, database = Desk(market), [], connections["default"]

    def relay(request, raw):
        connections["default"] = database
        headers, kind = dict(request.headers), request.headers["Content-Type"]
        method = "POST" if request.body else "GET"
        answer = Client().generic(method, request.path, request.body, kind, headers=headers)
        if faults:
            return faults.pop(0)()
        return answer.status_code, {"Content-Type": answer["Content-Type"]}, answer.content

    def file_of(*rows):
        (file := tmp_path / "bids.json").write_text(json.dumps({"bids": rows}))
        return str(file)

    database.inc_thread_sharing()
    with loopback_server(relay) as server:
        monkeypatch.setenv("AFRR_URL", server.url)
        monkeypatch.setenv("AFRR_TOKEN", desk.api.secret)
        monkeypatch.setenv("no_proxy", "*")
        yield SimpleNamespace(desk=desk, faults=faults, server=server, file_of=file_of)
    database.dec_thread_sharing()


def hang_up():
    raise ConnectionAbortedError


def busy():
    return 503, {"Retry-After": "0"}, b""


def test_a_send_whose_answers_are_lost_is_applied_once_and_reported_as_it_was(platform, capsys):
    platform.faults += [hang_up, busy]
    assert main(["send", platform.file_of(row())]) == 0
    assert "1 created" in capsys.readouterr().out
    assert (len(platform.server.received), Submission.objects.count()) == (3, 1)


def test_with_no_answer_it_gives_the_key_that_learns_the_outcome(platform, capsys):
    platform.faults.append(hang_up)
    file = platform.file_of(row())
    assert main(["send", file, "--retry-for", "0"]) == 4
    key = capsys.readouterr().err.split("--idempotency-key ")[1].split()[0]
    assert main(["send", file, "--idempotency-key", key, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["created"] == 1


@pytest.mark.parametrize(
    ("command", "code", "saved"),
    [(["send"], 1, 0), (["send", "--partial"], 5, 1), (["check", "--partial"], 5, 0)],
)
def test_the_exit_code_tells_a_script_what_became_of_a_bad_bid(
    platform, capsys, command, code, saved
):
    assert main([*command, platform.file_of(row(), row(direction="down", volume=26))]) == code
    assert "error: bid 2: " in capsys.readouterr().err
    assert len(platform.desk.bids()) == saved


def test_wrong_use_and_a_wrong_token_have_their_own_codes(platform, monkeypatch, capsys):
    assert main(["send", "missing.csv"]) == 2
    assert main(["bids", "--day", DAY, "--url", "afrr.example"]) == 2
    assert main(["bids", "--day", "tomorrow"]) == 1
    monkeypatch.setenv("AFRR_TOKEN", "afrr_wrong")
    assert main(["bids", "--day", DAY]) == 3
    assert "unknown, expired or revoked" in capsys.readouterr().err


def test_a_redirect_never_takes_the_token_elsewhere(platform):
    with loopback_server() as elsewhere:
        platform.faults.append(lambda: (307, {"Location": elsewhere.url}, b""))
        assert (main(["bids", "--day", DAY]), elsewhere.received) == (2, [])


def test_bids_are_listed_over_all_their_pages(platform, capsys):
    platform.desk.accept(row(end="2027-03-02T10:15:00Z"))
    assert main(["bids", "--day", DAY, "--page-size", "2", "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)) == 5


def test_notices_are_followed_through_an_outage_and_resumed_from_a_file(
    platform, capsys, monkeypatch, tmp_path
):
    def tell(message):
        notify(platform.desk.bsp.pk, "test", message, now=clock.now())

    def interrupt():
        raise KeyboardInterrupt

    meanwhile = [lambda: platform.faults.append(hang_up), lambda: tell("two\x1b[2J"), interrupt]
    monkeypatch.setattr(commands, "time", SimpleNamespace(sleep=lambda _: meanwhile.pop(0)()))
    command = ["notices", "--kind=test", "--retry-for=0", f"--cursor-file={tmp_path / 'cursor'}"]
    tell("one")
    with pytest.raises(KeyboardInterrupt):
        main([*command, "--follow"])
    tell("three")
    assert main(command) == 0
    printed = [line.split("  ")[-1] for line in capsys.readouterr().out.splitlines()]
    assert printed == ["one", "two [2J", "three"]
