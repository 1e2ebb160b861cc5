from tests.access.cases import elia, own, scoped
from tests.support.pools import give_pool, point
from tests.support.transfers import award

DAY = "2027-03-20"
AWARD = {"bsp": "alder", "day": DAY, "cctu": 4, "direction": "up", "volume": 3, "price": "9.00"}
TABLE = f"bsp,day,cctu,direction,volume,price\nalder,{DAY},5,up,3,9.00\n".encode()


def cases(world):
    market = world.market
    peer = market.bsp("transfer-peer")
    give_pool(market, peer, point(9101))
    award(market, world.owner, DAY, 3, "up", 10, price=world.secret("473.19"))
    entered = world.secret(world.elia.post("/awards", AWARD).json()["id"])
    terms = {"direction": "up", "cctu": 3, "volume": 2}
    body = {**terms, "giver": "alder", "taker": peer.code, "day": DAY}
    asked, offered = (
        f"/transfers/{world.secret(api.post('/transfers', body).json()['id'])}"
        for api in (market.api(peer), world.owner_api)
    )
    return [
        scoped("GET /api/v1/awards"),
        scoped("GET /api/v1/awards/export"),
        elia("POST /api/v1/awards", AWARD),
        elia("POST /api/v1/awards/import", TABLE, content_type="text/csv"),
        elia(f"DELETE /api/v1/awards/{entered}"),
        scoped("GET /api/v1/counterparties", shows=False),
        scoped("GET /api/v1/transfers"),
        scoped("POST /api/v1/transfers", body),
        own(f"GET /api/v1{asked}", shows=False),
        own(f"POST /api/v1{asked}/accept"),
        own(f"POST /api/v1{asked}/reject"),
        own(f"POST /api/v1{offered}/cancel"),
        scoped(f"GET /awards?day={DAY}"),
        elia(f"POST /awards?day={DAY}", AWARD),
        scoped("GET /transfers"),
        scoped("GET /transfers/new", shows=False),
        scoped(f"POST /transfers/new?day={DAY}", {**terms, "side": "give", "other": peer.code}),
        scoped(f"GET {asked}/answer", shows=False),
        own(f"POST {asked}/answer", {"answer": "accept"}),
    ]
