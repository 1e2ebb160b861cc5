from base64 import urlsafe_b64decode

import pytest

from tests.support.bids import Desk, row


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"{", "line 1 column 2"),
        (b"\xff\xfe\xfd", "not JSON"),
        (b'{"name": NaN}', "NaN is not a number"),
        (b'{"name": 1e99999999999999999999999}', "out of all range"),
        (b"[" * 100_000, "nested too deeply"),
        (b"[]", "Expected a dictionary"),
        (b"null", "No data provided"),
        (rb'{"name": "a\u0000", "scope": "read"}', "name: Null characters"),
        (rb'{"name": "a", "scope": "\ud800"}', "not a valid choice"),
        (b'{"name": "a", "scope": "read", "expires_at": "9999-12-31T23:59:59Z"}', "The year"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_an_unreadable_body_is_a_400_that_says_why(market, body, cause):
    answer = market.elia.post("/me/tokens", body, content_type="application/json")
    assert (answer.status_code, answer["Content-Type"]) == (400, "application/problem+json")
    assert cause in answer.text


def test_json_is_read_whatever_its_label_and_with_a_byte_order_mark(market):
    body = b'\xef\xbb\xbf{"name": "a", "scope": "read"}'
    form = "application/x-www-form-urlencoded"
    assert market.elia.post("/me/tokens", body, content_type=form).status_code == 201


def test_a_body_past_the_limit_is_413(market, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert market.elia.post("/me/tokens", {"name": "a" * 100}).status_code == 413


def test_a_nul_in_the_address_is_unreadable(market):
    assert market.elia.get("/bsps?bsp=%00").status_code == 400


def test_a_list_is_walked_by_cursors_that_tell_nothing_and_cannot_be_made_up(market):
    made = [market.bsp(code) for code in ("alder", "birch", "cedar")]
    first = market.elia.get("/bsps?limit=2").json()
    last = market.elia.get(first["next"]).json()
    assert [bsp["code"] for bsp in first["results"] + last["results"]] == [b.code for b in made]
    assert last["next"] is None
    cursor = first["next"].split("cursor=")[1].split("&")[0]
    assert f"{made[1].pk}   ".encode() not in urlsafe_b64decode(cursor + "===")
    for url in (f"/staff?cursor={cursor}", f"/bsps?cursor={cursor[1:]}", "/bsps?cursor=é"):
        assert market.elia.get(url).status_code == 400


def test_a_dry_run_that_is_misspelt_or_not_offered_saves_nothing(market):
    desk = Desk(market)
    answers = [desk.send(row(), query=f"{name}=true") for name in ("dry_run", "dry-run", "dryRun")]
    assert ([answer.status_code for answer in answers], desk.bids()) == ([200, 400, 400], [])
    rename = {"data": {"name": "Another"}}
    assert market.elia.patch("/bsps/alder?dry_run=true", **rename).status_code == 400
    assert market.elia.get("/bsps/alder").json()["name"] == desk.bsp.name
    assert market.elia.patch("/bsps/alder?dry_run=false", **rename).status_code == 200
