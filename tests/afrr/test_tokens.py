from datetime import timedelta

import pytest
from django.utils import timezone

from afrr.actors import Role
from afrr.models import AuditEntry, Notice, Token
from tests.support.market import Api


@pytest.fixture
def issue(market):
    market.bsp()

    def issue(client=market.elia, path="/bsps/alder/tokens", **options):
        return client.post(path, {"name": "trading", "scope": "write", **options})

    return issue


def status(answer, **request):
    return Api(answer.json()["token"]).get("/me", **request).status_code


def test_a_token_is_shown_once_and_stored_nowhere(market, issue):
    secret = issue().json()["token"]
    assert Api(secret).get("/me").json()["roles"] == ["trader"]
    kept = [list(table.objects.values_list()) for table in (Token, AuditEntry, Notice)]
    assert secret not in str(kept) + market.elia.get("/bsps/alder/tokens").text


def test_a_token_made_by_elia_is_announced_and_the_bsps_own_is_not(market, issue):
    issue()
    (notice,) = Notice.objects.all()
    assert (notice.bsp.code, notice.data["action"]) == ("alder", "token.issued")
    assert issue(market.api_of(market.user(notice.bsp, Role.BSP_ADMINISTRATOR))).status_code == 201
    assert Notice.objects.count() == 1


def test_a_trading_token_makes_no_tokens(issue):
    trading = Api(issue().json()["token"])
    assert [issue(trading).status_code, issue(trading, "/me/tokens").status_code] == [403, 403]


def test_a_token_expires_by_the_real_clock(market, issue):
    assert issue(expires_at=(timezone.now() - timedelta(seconds=1)).isoformat()).status_code == 400
    issued = issue(expires_at=(timezone.now() + timedelta(hours=1)).isoformat())
    market.move_to("2099-01-01T00:00")
    assert status(issued) == 200
    Token.objects.filter(name="trading").update(expires_at=timezone.now())
    assert status(issued) == 401


def test_a_revoked_token_stops_at_once_and_its_last_use_is_listed(market, issue):
    issued = issue()
    assert (issued.json()["last_used_at"], status(issued)) == (None, 200)
    assert market.elia.delete(f"/bsps/alder/tokens/{issued.json()['id']}").status_code == 204
    assert status(issued) == 401
    (listed,) = market.elia.get("/bsps/alder/tokens").json()["results"]
    assert listed["status"] == "revoked" and listed["last_used_at"]


@pytest.mark.parametrize(
    ("proxies", "peer", "forwarded", "expected"),
    [
        (0, "192.0.2.200", "", 200),
        (0, "::ffff:192.0.2.200", "", 200),
        (0, "2001:db8::1", "", 200),
        (0, "192.0.3.1", "", 403),
        (0, "192.0.3.1", "192.0.2.200", 403),
        (1, "10.0.0.1", "192.0.2.200", 200),
        (1, "10.0.0.1", "192.0.2.200, 192.0.3.1", 403),
        (1, "10.0.0.1", "nonsense", 403),
    ],
)
def test_a_token_with_addresses_works_only_from_those(
    issue, settings, proxies, peer, forwarded, expected
):
    settings.AFRR_PROXIES = proxies
    issued = issue(addresses=["192.0.2.0/24", "2001:db8::1"])
    assert status(issued, REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded) == expected


def test_a_network_that_may_be_a_slip_is_refused(issue):
    assert issue(addresses=["192.0.2.7/2"]).json()["errors"][0]["field"] == "addresses"


def test_a_personal_token_cannot_make_one_that_outlives_it_or_goes_further(market, issue):
    soon = (timezone.now() + timedelta(hours=1)).isoformat()
    bound = issue(path="/me/tokens", expires_at=soon, addresses=["127.0.0.1"]).json()
    child = issue(Api(bound["token"]), "/me/tokens", addresses=["0.0.0.0/0"]).json()
    assert (child["expires_at"], child["addresses"]) == (bound["expires_at"], ["127.0.0.1/32"])


def test_a_session_writes_to_the_api_only_with_its_csrf_token(market):
    session = market.signed_in(market.staff)
    session.handler.enforce_csrf_checks = True
    body = {"data": {"name": "n", "scope": "read"}, "content_type": "application/json"}
    assert session.post("/api/v1/me/tokens", **body).status_code == 403
    session.cookies["csrftoken"] = "c" * 32
    answer = session.post("/api/v1/me/tokens", **body, headers={"X-CSRFToken": "c" * 32})
    assert answer.status_code == 201


def test_revoking_a_personal_token_revokes_those_that_were_made_with_it(market, issue):
    leaked, other = issue(path="/me/tokens"), issue(path="/me/tokens")
    child = issue(Api(leaked.json()["token"]), "/me/tokens")
    grandchild = issue(Api(child.json()["token"]), "/me/tokens")
    assert market.elia.delete(f"/me/tokens/{leaked.json()['id']}").status_code == 204
    assert [status(each) for each in (child, grandchild, other)] == [401, 401, 200]


def test_a_misspelt_limit_gives_no_token(issue):
    before = Token.objects.count()

    refused = issue(adresses=["192.0.2.0/24"])

    assert (refused.status_code, Token.objects.count()) == (400, before)
    assert "'adresses'" in refused.json()["errors"][0]["message"]
