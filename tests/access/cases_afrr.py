from functools import partial

from allauth.mfa.models import Authenticator

from afrr import clock, tokens
from afrr.actors import Role
from afrr.models import Suspension
from afrr.notify import notify
from afrr.operations.people import invite
from afrr.operations.webhooks import add_webhook
from tests.access.cases import elia, own, personal, public, scoped
from tests.support.market import made_up_eic, utc

TERMS = {
    "reference": "next",
    "signed_on": "2027-02-01",
    "valid_from": "2029-01-01",
    "valid_until": "2029-12-31",
}
TOKEN = {"name": "new", "scope": "read"}
CEDAR = {"code": "cedar-new", "name": "Cedar", "eic": made_up_eic("cedar-new")}
HOOK = {"url": "https://new.example/afrr"}
CHANGE = {"value": "20", "valid_from": "2027-07-01"}

# What Elia's administrator, who sees no market data, may use as well.
own_too, scoped_too, elia_too = (partial(kind, administrator=True) for kind in (own, scoped, elia))


def cases(world):
    parts = (parties, people, api_tokens, notices, webhooks, market, sign_in)
    return [case for part in parts for case in part(world)]


def parties(world):
    world.owner.contracts.update(reference=world.secret("contract-of-alder"))
    contract = world.owner.contracts.get().public_id
    reason = world.secret("why-suspended")
    later = Suspension.objects.create(
        bsp=world.owner, auctions_only=True, start=utc("2100-01-01"), reason=reason
    ).public_id
    return [
        scoped_too("GET /api/v1/bsps"),
        elia("POST /api/v1/bsps", CEDAR),
        own_too("GET /api/v1/bsps/alder"),
        elia("PATCH /api/v1/bsps/alder", {"name": "Renamed"}),
        elia("POST /api/v1/bsps/alder/contracts", TERMS),
        own_too(f"GET /api/v1/bsps/alder/contracts/{contract}"),
        elia(f"PUT /api/v1/bsps/alder/contracts/{contract}", TERMS),
        elia("POST /api/v1/bsps/alder/suspensions", {"reason": "A test"}),
        elia(f"POST /api/v1/bsps/alder/suspensions/{later}/lift"),
        scoped("GET /bsps", shows=False),
        elia("POST /bsps", CEDAR | TERMS),
        own_too("GET /bsps/alder"),
        elia("POST /bsps/alder", CEDAR),
        elia("GET /bsps/alder/contracts", shows=False),
        elia("POST /bsps/alder/contracts", TERMS),
        elia(f"GET /bsps/alder/contracts/{contract}"),
        elia(f"POST /bsps/alder/contracts/{contract}", TERMS),
        elia("GET /bsps/alder/suspend", shows=False),
        elia("POST /bsps/alder/suspend", {"reason": "A test", "confirm": ""}),
        elia(f"POST /bsps/alder/suspensions/{later}/lift"),
    ]


def _invited(world, by, email, role):
    user = invite(actor=by.as_actor(), bsp=by.bsp, email=world.secret(email), roles=[role]).user
    Authenticator.objects.create(user=user, type=Authenticator.Type.TOTP, data={})
    return user.public_id


def people(world):
    person = _invited(world, world.owner_admin, "invited@alder.example", Role.TRADER)
    colleague = _invited(world, world.market.staff, "invited@operator.example", Role.AUDITOR)
    return [
        own_too("GET /api/v1/bsps/alder/users"),
        own_too("POST /api/v1/bsps/alder/users", {"email": "new@alder.example", "role": "viewer"}),
        own_too(f"GET /api/v1/bsps/alder/users/{person}"),
        own_too(f"PATCH /api/v1/bsps/alder/users/{person}", {"active": False}),
        own_too(f"POST /api/v1/bsps/alder/users/{person}/invitation"),
        own_too(f"DELETE /api/v1/bsps/alder/users/{person}/two-factor"),
        elia_too("GET /api/v1/staff"),
        elia_too("POST /api/v1/staff", {"email": "new@operator.example", "role": "auditor"}),
        elia_too(f"GET /api/v1/staff/{colleague}"),
        elia_too(f"PATCH /api/v1/staff/{colleague}", {"active": False}),
        elia_too(f"POST /api/v1/staff/{colleague}/invitation"),
        elia_too(f"DELETE /api/v1/staff/{colleague}/two-factor"),
        scoped_too("GET /people"),
        scoped_too("POST /people", {"email": "new@alder.example", "roles": "viewer"}),
        own_too(f"GET /people/{person}"),
        own_too(f"POST /people/{person}", {"do": "deactivate"}),
        public("GET /invitation?key=guessed", status=404),
        public("POST /invitation?key=guessed", status=404),
    ]


def api_tokens(world):
    bsps, mine, staffs = (
        tokens.mint(name=world.secret(name), scope="read", **holder)[0].public_id
        for name, holder in [
            ("token-of-alder", {"bsp_id": world.owner.pk}),
            ("token-of-person", {"user": world.owner_admin}),
            ("token-of-staff", {"user": world.market.user(None, Role.DISPATCHER)}),
        ]
    )
    return [
        own_too("GET /api/v1/bsps/alder/tokens"),
        own_too("POST /api/v1/bsps/alder/tokens", TOKEN),
        own_too(f"DELETE /api/v1/bsps/alder/tokens/{bsps}"),
        elia_too("GET /api/v1/staff/tokens"),
        elia_too(f"DELETE /api/v1/staff/tokens/{staffs}"),
        personal("GET /api/v1/me/tokens"),
        personal("POST /api/v1/me/tokens", TOKEN),
        personal(f"DELETE /api/v1/me/tokens/{mine}"),
        scoped_too("GET /tokens"),
        scoped_too("POST /tokens", {"revoke": bsps}),
        personal("GET /account/tokens"),
        personal("POST /account/tokens", {"revoke": mine}),
    ]


def notices(world):
    notify(world.owner.pk, "walk", world.secret("told-to-alder"), now=clock.now())
    (notice,) = (each.public_id for each in world.market.notices(world.owner, "walk"))
    return [
        scoped("GET /api/v1/notices"),
        personal("POST /api/v1/notices/read", {"ids": [str(notice)]}),
        personal("GET /api/v1/me", shows=False),
        personal("PUT /api/v1/me", {"mail_all": True}),
        scoped("GET /notices"),
        personal("POST /notices"),
        personal(f"POST /notices/{notice}"),
        personal("GET /account", shows=False),
        personal("POST /account", {"every_kind": "on"}),
    ]


def webhooks(world):
    url = world.secret("https://hook-of-alder.example/afrr")
    hook = add_webhook(actor=world.owner_admin.as_actor(), url=url)[0]
    world.secret(hook.deliveries.create().public_id)
    return [
        scoped("GET /api/v1/webhooks"),
        scoped("POST /api/v1/webhooks", HOOK),
        own(f"GET /api/v1/webhooks/{hook.public_id}"),
        own(f"PATCH /api/v1/webhooks/{hook.public_id}", HOOK),
        own(f"DELETE /api/v1/webhooks/{hook.public_id}"),
        own(f"POST /api/v1/webhooks/{hook.public_id}/test"),
        own(f"GET /api/v1/webhooks/{hook.public_id}/deliveries"),
        scoped("GET /webhooks"),
        scoped("POST /webhooks", HOOK),
        own(f"GET /webhooks/{hook.public_id}"),
        own(f"POST /webhooks/{hook.public_id}", {"do": "remove"}),
    ]


def market(world):
    return [
        public("GET /api/v1/clock"),
        elia_too("PUT /api/v1/clock", {"running": False}),
        public("GET /api/v1/openapi.json"),
        public("GET /api/docs"),
        scoped("GET /api/v1/parameters", shows=False),
        scoped("GET /api/v1/parameters/gate_minutes", shows=False),
        elia_too("PUT /api/v1/parameters/gate_minutes", CHANGE),
        scoped("GET /parameters", shows=False),
        scoped("GET /parameters/gate_minutes", shows=False),
        elia_too("POST /parameters/gate_minutes", CHANGE),
        scoped_too("GET /api/v1/audit"),
        scoped_too("GET /audit?q=invited"),
    ]


def sign_in(world):
    anyones = ["login", "logout", "inactive", "2fa/authenticate", "oidc/cancelled"]
    anyones += [f"password/reset{step}" for step in ("", "/done", "/key/1-guessed", "/key/done")]
    persons = ["reauthenticate", "password/change", "password/set", "2fa", "2fa/reauthenticate"]
    persons += ["2fa/totp/activate", "2fa/recovery-codes/generate"]
    not_set_up = ["2fa/totp/deactivate", "2fa/recovery-codes", "2fa/recovery-codes/download"]
    return [
        *(public(f"GET /accounts/{path}/") for path in anyones),
        *(personal(f"GET /accounts/{path}/", shows=False) for path in persons),
        *(personal(f"GET /accounts/{path}/", shows=False, status=404) for path in not_set_up),
        public("GET /accounts/oidc/none/login/", status=404),
        public("GET /accounts/oidc/none/login/callback/", status=404),
    ]
