from afrr import tokens
from afrr.actors import Role
from afrr.models import Suspension
from afrr.operations.people import invite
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
ADMINISTRATOR = {"administrator": True}


def cases(world):
    owner, staff = world.owner, world.market.staff
    owner.contracts.update(reference=world.secret("contract-of-alder"))
    contract = owner.contracts.get().public_id
    suspension = Suspension.objects.create(
        bsp=owner, auctions_only=True, start=utc("2100-01-01"), reason=world.secret("why-suspended")
    ).public_id
    token = tokens.mint(name=world.secret("token-of-alder"), scope="read", bsp_id=owner.pk)[0]
    mine = tokens.mint(name=world.secret("token-of-person"), scope="read", user=world.owner_admin)[
        0
    ]
    elias = tokens.mint(name="token-of-staff", scope="read", user=staff)[0]
    person, colleague = (
        invite(actor=by.as_actor(), bsp=bsp, email=world.secret(email), roles=[role]).user.public_id
        for by, bsp, email, role in [
            (world.owner_admin, owner, "invited@alder.example", Role.TRADER),
            (staff, None, "invited@operator.example", Role.AUDITOR),
        ]
    )
    bsp = "/api/v1/bsps/alder"
    return [
        public("GET /api/v1/clock"),
        elia("PUT /api/v1/clock", {"running": False}, **ADMINISTRATOR),
        scoped("GET /api/v1/bsps", **ADMINISTRATOR),
        elia("POST /api/v1/bsps", CEDAR),
        own(f"GET {bsp}", **ADMINISTRATOR),
        elia(f"PATCH {bsp}", {"name": "Renamed"}),
        elia(f"POST {bsp}/contracts", TERMS),
        own(f"GET {bsp}/contracts/{contract}", **ADMINISTRATOR),
        elia(f"PUT {bsp}/contracts/{contract}", TERMS),
        elia(f"POST {bsp}/suspensions", {"reason": "A test"}),
        elia(f"POST {bsp}/suspensions/{suspension}/lift"),
        own(f"GET {bsp}/tokens", **ADMINISTRATOR),
        own(f"POST {bsp}/tokens", TOKEN, **ADMINISTRATOR),
        own(f"DELETE {bsp}/tokens/{token.public_id}", **ADMINISTRATOR),
        own(f"GET {bsp}/users", **ADMINISTRATOR),
        own(f"POST {bsp}/users", {"email": "new@alder.example", "role": "viewer"}, **ADMINISTRATOR),
        own(f"GET {bsp}/users/{person}", **ADMINISTRATOR),
        own(f"PATCH {bsp}/users/{person}", {"active": False}, **ADMINISTRATOR),
        own(f"POST {bsp}/users/{person}/invitation", **ADMINISTRATOR),
        elia("GET /api/v1/staff", **ADMINISTRATOR),
        elia("POST /api/v1/staff", {"email": "n@o.example", "role": "auditor"}, **ADMINISTRATOR),
        elia(f"GET /api/v1/staff/{colleague}", **ADMINISTRATOR),
        elia(f"PATCH /api/v1/staff/{colleague}", {"active": False}, **ADMINISTRATOR),
        elia(f"POST /api/v1/staff/{colleague}/invitation", **ADMINISTRATOR),
        elia("GET /api/v1/staff/tokens", shows=False, **ADMINISTRATOR),
        elia(f"DELETE /api/v1/staff/tokens/{elias.public_id}", **ADMINISTRATOR),
        personal("GET /api/v1/me/tokens"),
        personal("POST /api/v1/me/tokens", TOKEN),
        personal(f"DELETE /api/v1/me/tokens/{mine.public_id}"),
    ]
