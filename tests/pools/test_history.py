from datetime import date

import pytest
from django.db import DatabaseError, transaction

from afrr.direction import Direction
from pools.models import GroupMember, PoolVersion, VersionPoint
from pools.queries.history import pool_history
from pools.queries.zones import zone_named, zone_names
from tests.support.market import utc
from tests.support.pools import ean, give_pool, point


def test_a_quarter_hour_gets_the_version_in_force_then(market):
    alder = market.bsp()
    give_pool(market, alder, point(1), start="2027-03-02T09:00")
    give_pool(market, alder, point(2, max_up=7), start="2027-03-04T09:00")
    history = pool_history(alder.pk)
    assert history.at(utc("2027-03-02T08:45")).points == {}
    assert history.at(utc("2027-03-02T09:00")).points == {ean(1): point(1)}
    assert history.at(utc("2027-03-02T09:00")) is history.at(utc("2027-03-04T08:45"))
    assert history.at(utc("2027-03-04T09:00")).afrr_max(Direction.UP) == 7


def test_a_later_decision_replaces_one_that_was_to_start_after_it(market):
    alder = market.bsp()
    give_pool(market, alder, point(1), start="2027-03-05")
    give_pool(market, alder, point(2), start="2027-03-03")
    assert list(pool_history(alder.pk).at(utc("2027-03-06")).points) == [ean(2)]


def test_a_history_takes_three_queries_and_leaves_out_what_ended_before_since(
    market, django_assert_num_queries
):
    alder = market.bsp()
    for day in range(1, 6):
        give_pool(market, alder, point(day), start=f"2027-03-0{day}")
    with django_assert_num_queries(3):
        history = pool_history(alder.pk, since=utc("2027-03-04T12:00"))
    assert [list(each.listing.points) for each in history.versions] == [[ean(4)], [ean(5)]]


def test_a_point_can_be_bid_through_the_last_day_of_its_declaration(market):
    alder = market.bsp()
    give_pool(market, alder, point(1, declaration_until=date(2027, 3, 10)))
    history = pool_history(alder.pk)
    assert history.at(utc("2027-03-10T23:45+01:00")).obstacle(ean(1)) is None
    assert "ended on 2027-03-10" in history.at(utc("2027-03-11T00:00+01:00")).obstacle(ean(1))


def test_an_injection_ean_and_a_group_member_get_a_hint(market):
    alder = market.bsp()
    give_pool(market, alder, point(1, injection_ean=ean(11)), point(2, "lv_group"))
    GroupMember.objects.create(bsp=alder, group_ean=ean(2), ean=ean(22))
    pool = pool_history(alder.pk).at(utc("2027-03-02"))
    assert f"offtake EAN, {ean(1)}" in pool.obstacle(ean(11))
    assert f"group's EAN, {ean(2)}" in pool.obstacle(ean(22))
    assert "not in your pool" in pool.obstacle(ean(3))


def test_a_zone_has_one_spelling(market):
    alder = market.bsp()
    give_pool(market, alder, point(1, zone="Liège"))
    give_pool(market, alder, point(1, zone="LIEGE "), start="2027-02-01")
    assert (zone_names(), zone_named("liege"), zone_named("Namur")) == (["Liège"], "Liège", None)
    assert pool_history(alder.pk).at(utc("2027-03-02")).points[ean(1)].zone == "Liège"


@pytest.mark.parametrize("table", [PoolVersion, VersionPoint])
def test_the_database_refuses_to_change_a_version(market, table):
    give_pool(market, market.bsp(), point(1))
    column = "cause" if table is PoolVersion else "name"
    with pytest.raises(DatabaseError), transaction.atomic():
        table.objects.update(**{column: "Another"})


def test_the_members_of_groups_are_read_only_for_a_hint_and_only_the_bsps_own(
    market, django_assert_num_queries
):
    alder = market.bsp()
    give_pool(market, alder, point(2, "lv_group"))
    GroupMember.objects.create(bsp=market.bsp("birch"), group_ean=ean(2), ean=ean(22))
    pool = pool_history(alder.pk).at(utc("2027-03-02"))
    with django_assert_num_queries(0):
        assert pool.obstacle(ean(2)) is None
    with django_assert_num_queries(1):
        assert all("not in your pool" in pool.obstacle(ean(n)) for n in (22, 23))
