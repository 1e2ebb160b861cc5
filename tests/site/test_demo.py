import logging
from datetime import timedelta

from afrr.actors import PLATFORM, SIGNED_IN
from afrr.market_time import DAY, day_of, day_period
from afrr.models import Bsp, User
from afrr.operations.installation import found, move_clock
from afrr_site.demo import play
from afrr_site.demo.stage import Demo
from bids.models import Cri
from bids.queries.book import bids_between
from bids.queries.cover import covers
from pools.queries.updates import pending_updates
from settlement.models import Dispute, Statement
from settlement.queries.statements import amounts_of
from settlement.reports.energy_transfer import supplier_rows
from settlement.rules.month import Month
from settlement.rules.statement import Line
from tests.support.market import utc
from transfers.models import Transfer


def test_the_demo_has_a_whole_market_around_a_day_of_92_quarter_hours(db, settings, caplog):
    settings.AFRR_CONTROLLER_URL = ""
    now = utc("2027-03-28T07:07:00+02:00")
    demo, today = Demo(day_of(now)), day_of(now)
    found(sandbox=True, stopped_at=play.beginning(now))

    play.play_past(demo, now)

    assert [record for record in caplog.records if record.levelno >= logging.ERROR] == []
    assert Bsp.objects.count() == 8
    assert {role for user in User.objects.all() for role in user.roles} == SIGNED_IN
    for day in (today - DAY, today, today + DAY):
        assert len({bid.group_id for bid in bids_between(*day_period(day))}) >= 11
    owed = [cover for cover in covers(*day_period(today)) if cover.obligation]
    assert owed and sum(not cover.shortfall for cover in owed) > 0.9 * len(owed)
    assert pending_updates().exists()
    assert {"accepted", "proposed"} <= set(Transfer.objects.values_list("status", flat=True))
    assert Cri.objects.filter(start__gt=now).exists()
    issued = {each.bsp.code: amounts_of(each).lines for each in Statement.objects.all()}
    assert len(issued) == 7 and Dispute.objects.exists()
    assert issued["alder"][Line.MADE_AVAILABLE] and issued["cedar"][Line.DISCREPANCY]
    assert supplier_rows(Month(2027, 2), None)

    move_clock(actor=PLATFORM, to=now + DAY + timedelta(hours=4), running=False)
    play.catch_up(demo, now + DAY)
    assert bids_between(*day_period(today + 2 * DAY))
