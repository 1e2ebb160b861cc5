"""A BSP that is ready to bid, and a controller inside the test's process."""

import gzip
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.pools import ean, give_pool, point

DAY = "2027-03-02"
TEN = "2027-03-02T09:00:00Z"
"""10:00 in Brussels."""
GATE = "2027-03-02T08:35:00Z"


def row(group="battery", start=TEN, direction="up", volume=10, price="85.50", **more):
    fields = {"group": group, "start": start, "direction": direction, "volume": volume}
    return {**fields, "price": price, **more}


class Desk:
    """By default it has two pg points of 25 MW in zone North, bid as `battery` and `chiller`."""

    def __init__(self, market, code="alder", points=None, groups=None, first=1):
        self.market, self.bsp = market, market.bsp(code)
        self.api = market.api(self.bsp)
        self.points = points or [point(first), point(first + 1)]
        give_pool(market, self.bsp, *self.points)
        if groups is None:
            groups = {"battery": [first], "chiller": [first + 1]}
        for name, numbers in groups.items():
            assert self.put_group(name, numbers).status_code == 201

    def put_group(self, name, numbers, providing_group=None):
        body = {"providing_group": providing_group or name, "delivery_points": [*map(ean, numbers)]}
        return self.api.put(f"/bid-groups/{name}", body)

    def send(self, *rows, query=""):
        return self.api.post(f"/bids?{query}", {"bids": list(rows)})

    def accept(self, *rows, query=""):
        response = self.send(*rows, query=query)
        assert response.status_code == 200, response.json()
        return response.json()

    def broken(self, *rows):
        """The codes of the rules that those rows break, sorted, with nothing saved."""
        response = self.send(*rows, query="dry_run=true")
        assert response.status_code in (200, 422), response.json()
        return sorted({error["rule"] for error in response.json()["errors"]})

    def bids(self, query=f"day={DAY}"):
        return self.api.get(f"/bids?{query}").json()["results"]

    def cover(self, start=TEN, direction="up", day=DAY):
        rows = self.api.get(f"/obligations?day={day}").json()["results"]
        return next(r for r in rows if (r["start"], r["direction"]) == (start, direction))

    def notices(self, kind):
        return self.market.notices(self.bsp, kind)


class Listener(ThreadingHTTPServer):
    """Keeps the messages that it gets on loopback, and answers them with `status`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/"
        self.status, self.requests, self.messages, self.lists = 200, [], [], {}
        self.before_answering = lambda: None
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def listed(self, *fields, start=TEN, direction="up"):
        return [tuple(bid[name] for name in fields) for bid in self.lists[start, direction]["bids"]]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        message = json.loads(gzip.decompress(body))
        self.server.requests.append((self.headers, body))
        self.server.messages.append(message)
        if self.server.status < 300:
            self.server.lists |= {
                (each["start"], each["direction"]): each for each in message["lists"]
            }
        self.server.before_answering()
        self.send_response(self.server.status)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *args):
        pass
