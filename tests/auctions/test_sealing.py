from tests.auctions.helpers import AUCTION, bidder, buy, close, ladder, offer

SECRET = "77.31"


def what_elia_sees(market):
    pages = market.signed_in(market.staff)
    paths = [AUCTION, "/auctions", f"{AUCTION}/bids", f"{AUCTION}/bids?bsp=alder"]
    answers = [pages.get(path) for path in paths]
    paths += [f"{AUCTION}/{part}" for part in ("bids?as=csv", "bids?round=2", "result", "steps")]
    paths += ["/audit", "/audit?bsp=alder", "/notices", "/notices?bsp=alder"]
    api = [market.elia.get(path) for path in paths]
    html = "".join(answer.content.decode() for answer in answers)
    return [(answer.status_code, answer.content) for answer in api], html


def test_before_closure_elia_cannot_even_tell_whether_anyone_has_bid(market):
    _, api = bidder(market)
    before, _ = what_elia_sees(market)
    offer(api, ladder((5, 0, SECRET, 0)))
    after, html = what_elia_sees(market)
    assert after == before
    assert SECRET not in html and "The bids are sealed" in html
    assert market.elia.get(f"{AUCTION}/bids?bsp=alder").status_code == 403
    market.move_to("2027-03-01T08:00")
    assert SECRET in what_elia_sees(market)[1]
    assert "capacity-offer.replaced" in market.elia.get("/audit").content.decode()


def test_the_second_auction_is_sealed_while_the_first_can_be_read(market):
    _, api = bidder(market)
    offer(api, ladder((5, 0, 10, 0)))
    buy(market, 10)
    close(market)
    offer(api, ladder((5, 0, SECRET, 0)))
    assert SECRET not in repr(what_elia_sees(market))
    assert market.elia.get(f"{AUCTION}/bids").json()["all_cctu"][0]["price_up"] == "10.00"
    close(market, hour=16)
    assert market.elia.get(f"{AUCTION}/bids").json()["all_cctu"][0]["price_up"] == SECRET


def test_a_loser_learns_nothing_of_the_winner(market):
    (_, winner), (birch, loser) = bidder(market), bidder(market, "birch")
    offer(winner, ladder((5, 0, SECRET, 0)))
    offer(loser, ladder((5, 0, 90, 0)))
    buy(market, 5)
    close(market)
    pages = market.signed_in(market.user(birch))
    answers = [pages.get(path) for path in ("/auctions", AUCTION, f"{AUCTION}/bids")]
    answers += [loser.get(f"{AUCTION}/{part}") for part in ("bids", "result", "steps")]
    seen = "".join(answer.content.decode() for answer in [*answers, loser.get("/notices")])
    assert "a selection without it cost less" in seen
    assert SECRET not in seen and "alder" not in seen.lower()
