import threading
from datetime import timedelta

import pytest
from django.core import mail
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone

from afrr import clock
from afrr.actors import Role
from afrr.models import Mail, Notice, StoredAnswer
from afrr.notify import ELIA, notify
from afrr.operations.tidying import tidy
from tests.support.racing import in_thread


def tell(bsp, *messages, kind="cri-warning"):
    for message in messages:
        notify(bsp and bsp.pk, kind, message, now=clock.now())


def read(client, query=""):
    page = client.get(f"/notices?{query}").json()
    return [notice["message"] for notice in page["results"]], f"cursor={page['cursor']}"


@pytest.fixture
def alder(market):
    return market.bsp()


def test_a_program_resumes_from_the_cursor_of_any_page_also_an_empty_one(market, alder):
    client = market.api(alder, "read")
    nothing, cursor = read(client)
    tell(alder, "one", "two", "three")
    first, cursor = read(client, f"limit=2&{cursor}")
    second, cursor = read(client, cursor)
    third, cursor = read(client, cursor)
    tell(alder, "four")
    assert (nothing, first, second, third) == ([], ["one", "two"], ["three"], [])
    assert read(client, cursor)[0] == ["four"]


def test_a_notice_that_commits_after_a_later_one_is_not_missed(racing_market):
    alder, written, go_on = racing_market.bsp(), threading.Event(), threading.Event()
    client = racing_market.api(alder)

    @transaction.atomic
    def slowly():
        tell(alder, "slow")
        written.set()
        go_on.wait(30)

    slow = in_thread(slowly)
    written.wait(30)
    tell(alder, "quick")
    first, cursor = read(client)
    go_on.set()
    slow.result(30)
    assert [notice.message for notice in racing_market.notices(alder)] == ["slow", "quick"]
    assert (first, read(client, cursor)[0]) == (["quick"], ["slow"])


def test_elia_reads_its_own_notices_or_those_of_the_bsp_that_it_names(market, alder):
    tell(ELIA, "for Elia")
    tell(alder, "for Alder")
    tell(alder, "another kind", kind="pool-decision")
    assert read(market.elia)[0] == ["for Elia"]
    assert read(market.elia, "bsp=alder&kind=cri-warning")[0] == ["for Alder"]


def test_each_person_has_their_own_unread_notices(market, alder):
    mine, theirs = (market.api_of(market.user(alder, Role.VIEWER)) for _ in range(2))
    tell(alder, "one", "two")
    mine.post("/notices/read", {"ids": [market.notices(alder)[0].public_id]})
    assert [each["unread"] for each in mine.get("/notices").json()["results"]] == [False, True]
    mine.post("/notices/read")
    tell(alder, "three")
    assert read(mine, "unread=true")[0] == ["three"]
    assert read(theirs, "unread=true")[0] == ["one", "two", "three"]


def test_each_person_is_mailed_what_they_chose_once(market, alder):
    everything, some, _nothing, gone = (market.user(alder) for _ in range(4))
    for person in (everything, gone):
        market.api_of(person).put("/me", {"mail_all": True})
    market.api_of(some).put("/me", {"mail_kinds": ["pool-decision"]})
    alder.users.filter(pk=gone.pk).update(is_active=False)
    tell(alder, "Congestion\r\nBcc: someone@birch.example")
    tell(alder, "Approved", kind="pool-decision")
    tell(market.bsp("birch"), "For Birch")
    for _ in range(2):
        market.run_jobs("notices", "mail")
    assert sorted((each.recipients(), each.subject) for each in mail.outbox) == [
        ([everything.email], "[aFRR] Congestion Bcc: someone@birch.example (and 1 more)"),
        ([some.email], "[aFRR] Approved"),
    ]


def test_a_bsps_administrator_is_always_mailed_when_elia_lets_someone_in(market, alder):
    administrator, _trader = market.user(alder, Role.BSP_ADMINISTRATOR), market.user(alder)
    market.elia.post("/bsps/alder/tokens", {"name": "support", "scope": "read"})
    market.run_jobs("notices", "mail")
    assert [(each.to, "support" in each.body) for each in mail.outbox] == [
        ([administrator.email], True)
    ]


def test_mail_is_tried_again_when_the_server_is_back(market, alder, monkeypatch):
    def refuse(message):
        raise ConnectionRefusedError

    market.elia.post("/bsps/alder/users", {"email": "new@alder.example", "role": "viewer"})
    with monkeypatch.context() as patch:
        patch.setattr(EmailMessage, "send", refuse)
        market.run_jobs("mail")
    assert (mail.outbox, Mail.objects.get().status) == ([], "pending")
    Mail.objects.update(due_at=timezone.now())
    market.run_jobs("mail")
    assert (len(mail.outbox), Mail.objects.get().status) == (1, "delivered")


@pytest.mark.parametrize(("hours", "answers"), [(23, 1), (25, 0)])
def test_tidying_forgets_answers_after_a_day_but_never_unsent_mail(market, alder, hours, answers):
    person = {"email": "new@alder.example", "role": "viewer"}
    market.elia.post("/bsps/alder/users", person, headers={"Idempotency-Key": "k"})
    for table in (StoredAnswer, Mail):
        table.objects.update(created_at=timezone.now() - timedelta(hours=hours))
    tidy()
    assert (StoredAnswer.objects.count(), Mail.objects.count()) == (answers, 1)


def test_a_cursor_from_before_a_restore_skips_nothing_that_comes_after_it(market):
    alder = market.bsp()
    client = market.api(alder)
    notify(alder.pk, "test", "Lost with the database", now=clock.now())
    cursor = client.get("/notices").json()["cursor"]
    Notice.objects.all().delete()
    notify(alder.pk, "test", "After the restore", now=clock.now())
    found = client.get(f"/notices?cursor={cursor}").json()["results"]
    assert [notice["message"] for notice in found] == ["After the restore"]
