"""The rules that an update meets when it is sent, each on both sides of its edge."""

import pytest

from afrr.models import AuditEntry
from pools.models import GroupMember, PoolUpdate
from tests.support.market import rules_of
from tests.support.pools import ean, give_pool, listed, point, send

OTHER = "Example Grid User"


@pytest.mark.parametrize(
    ("fields", "rules"),
    [
        ({"ean": "541000000000001012"}, []),
        ({"ean": "541000000000001013"}, ["ean-invalid"]),
        ({"ean": "54100000000000101"}, ["ean-invalid"]),
        ({"ean": "5410000000000010120"}, ["ean-invalid"]),
        ({"ean": "54100000000000101٢"}, ["ean-invalid"]),
        ({"ean": ""}, ["ean-invalid"]),
        ({"access_point": "541000000000001013"}, ["ean-invalid"]),
        ({"access_point": ean(1)}, []),
        ({"cb_up": 25}, []),
        ({"cb_up": 25.001}, ["point-values"]),
        ({"cb_down": -25, "max_down": 25}, []),
        ({"cb_down": 25.001, "max_down": -25}, ["point-values"]),
        ({"max_up": 0, "cb_up": 0}, []),
        ({"max_up": -0.001, "cb_up": 0}, ["point-values"]),
        ({"cb_up": -1}, ["point-values"]),
        ({"max_up": "N/A", "cb_up": None}, []),
        ({"max_up": "N.v.t."}, ["point-values"]),
        ({"max_up": 25.0001}, ["point-values"]),
        ({"max_up": 100_000}, ["point-values"]),
        ({"grid_user": OTHER, "declaration_until": "2027-03-03"}, []),
        ({"grid_user": OTHER, "declaration_until": "2027-03-02"}, ["declaration-expired"]),
        ({"grid_user": OTHER}, ["declaration-expired"]),
        ({"grid_user": "ALDER example energy"}, []),
        ({"grid_user": OTHER, "kind": "su"}, []),
    ],
)
def test_a_point_is_judged_by_its_own_values(api, fields, rules):
    answer = send(api, listed(1) | fields, go_live="2027-03-03")
    assert (rules_of(answer) if rules else answer.status_code) == (rules or 201)


def test_a_negative_afrr_max_is_refused_up_and_read_by_its_size_down(api):
    assert rules_of(send(api, listed(1), afrr_max_up=-20)) == ["point-values"]
    assert send(api, listed(1), afrr_max_down=-20).json()["afrr_max_down"] == 20


def test_a_point_listed_twice_is_refused_at_both_places(api):
    errors = send(api, listed(1), listed(2), listed(1, "su")).json()["errors"]
    assert [(e["rule"], e["index"]) for e in errors] == [
        ("point-duplicate", 0),
        ("point-duplicate", 2),
    ]


def test_a_point_is_free_from_the_day_that_the_other_bsp_lets_it_go(market, api):
    birch = market.bsp("birch")
    give_pool(market, birch, point(1))
    give_pool(market, birch, point(2), start="2027-03-04T00:00+01:00")
    refused = send(api, listed(1), go_live="2027-03-03")
    assert rules_of(refused) == ["point-in-other-pool"]
    assert "birch" not in refused.content.decode().lower()
    assert send(api, listed(1), go_live="2027-03-04").status_code == 201


def test_a_point_that_another_bsp_is_to_get_later_is_taken_too(market, api):
    give_pool(market, market.bsp("birch"), point(1), start="2027-03-05")
    assert rules_of(send(api, listed(1))) == ["point-in-other-pool"]


def test_an_injection_ean_and_a_group_member_are_taken_too(market, alder, api):
    birch = market.bsp("birch")
    give_pool(market, birch, point(1, injection_ean=ean(2)))
    GroupMember.objects.create(bsp=birch, group_ean=ean(9), ean=ean(3))
    GroupMember.objects.create(bsp=alder, group_ean=ean(8), ean=ean(4))
    answer = send(api, listed(2), listed(3), listed(4))
    assert rules_of(answer) == ["point-in-other-pool", "point-in-other-pool", "point-duplicate"]


def test_two_points_may_share_an_access_point_but_neither_may_be_it(api):
    behind = [listed(n, access_point=ean(9)) for n in (1, 2)]
    assert send(api, *behind).status_code == 201
    assert rules_of(send(api, *behind, listed(9))) == ["point-cascade"] * 3


def test_a_cascade_is_found_across_pools_in_both_directions(market, api):
    give_pool(market, market.bsp("birch"), point(1, access_point=ean(9)), point(2))
    assert rules_of(send(api, listed(9))) == ["point-cascade"]
    assert rules_of(send(api, listed(3, access_point=ean(2)))) == ["point-cascade"]
    assert send(api, listed(3, access_point=ean(9))).status_code == 201


def test_a_refusal_gives_every_broken_rule_and_leaves_only_its_record(api):
    answer = send(api, listed(1, ean="1", cb_up=26), listed(2, grid_user=OTHER))
    assert answer.status_code == 422
    assert rules_of(answer) == ["ean-invalid", "point-values", "declaration-expired"]
    assert not PoolUpdate.objects.exists()
    assert AuditEntry.objects.filter(action="pool-update.refused").count() == 1


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[]",
        b'{"points": []}',
        b'{"afrr_max_up": NaN, "afrr_max_down": 0, "points": []}',
        b'{"afrr_max_up": 1e400, "afrr_max_down": 0, "points": []}',
        b'{"afrr_max_up": 0, "afrr_max_down": 0, "points": [7]}',
        b'{"afrr_max_up": 0, "afrr_max_down": 0, "points": [], "go_live": "9999-12-31"}',
        b'{"afrr_max_up": 0, "afrr_max_down": 0, "points": [{"name": "\\u0000", "ean": "1", '
        b'"kind": "pg"}]}',
        b"{\xff}",
    ],
)
def test_a_body_that_cannot_be_read_is_a_400(api, body):
    assert api.post("/pool-updates", body, content_type="application/json").status_code == 400
