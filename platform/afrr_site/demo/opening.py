"""Opening the demo on a platform that is ready, and telling the visitor how to get in."""

from contextlib import redirect_stdout
from datetime import datetime
from functools import partial

from django.conf import settings
from django.core.management import CommandError
from django.db import connections
from django.utils import timezone

from activation.controller.cli import main as run_controller
from afrr import tokens
from afrr.actors import PLATFORM, Role
from afrr.market_time import day_of
from afrr.models import User
from afrr.operations.installation import found, move_clock
from afrr_site.demo import play
from afrr_site.demo.cast import COMPANIES, PASSWORD, login_of
from afrr_site.demo.stage import Demo
from afrr_site.running import database
from afrr_site.running.supervisor import Child, Supervisor
from afrr_site.running.whole import Platform

_FIRST = COMPANIES[0].code


def open_demo(platform: Platform, controller_port: int) -> str:
    """Gives the welcome."""
    now, folder = timezone.now().replace(microsecond=0), platform.supervisor.folder
    demo = Demo(day_of(now), platform.url, settings.AFRR_CONTROLLER_URL)
    found(sandbox=True, stopped_at=play.beginning(now))
    connections.close_all()
    holding = ["--port", str(controller_port), "--data-dir", str(folder.path / "controller")]
    with Supervisor(folder) as meanwhile:
        meanwhile.start(_controller(holding))
        # In a child, as the auction's solver leaves threads behind that a later fork would miss.
        if meanwhile.run_once(Child("past", partial(_play_past, demo, now))) != 0:
            raise CommandError("The demo's market could not be made. The cause is above.")
    welcome = _welcome(demo, platform)
    activating = [*holding, "--platform", platform.url, "--seed", "1"]
    platform.open(_controller(activating), Child("demo", partial(_play_on, demo)))
    return welcome


def _controller(arguments: list[str]) -> Child:
    def run() -> None:
        # Its own greeting would be the first address that a visitor sees.
        with redirect_stdout(None):
            run_controller(arguments)

    return Child("controller", run, grace_seconds=1)


def _play_past(demo: Demo, now: datetime) -> None:
    play.play_past(demo, now)
    move_clock(actor=PLATFORM, to=None, running=True)
    with connections["default"].cursor() as cursor:
        cursor.execute("ANALYZE")
    connections.close_all()


def _play_on(demo: Demo) -> None:
    database.keep_connections(database.WORKER)
    play.play_on(demo)


def _welcome(demo: Demo, platform: Platform) -> str:
    staff = User.objects.get(username=login_of(Role.ELIA_ADMINISTRATOR))
    _, staff_token = tokens.mint(name="demo", scope="write", user=staff)
    _, bsp_token = tokens.mint(name="demo", scope="write", bsp_id=demo.bsp(_FIRST).pk)
    logins = {
        login_of(Role.TRADER, _FIRST): "bids and transfers; also viewer@ and administrator@",
        login_of(Role.CONTRACT_MANAGER): "pools, auctions and settlement",
        login_of(Role.DISPATCHER): "merit order lists and congestion",
        login_of(Role.AUDITOR): "reads everything",
        staff.username: "every role of the operator, and the clock",
    }
    lines = [
        "",
        f"The demo runs at {demo.url}",
        "",
        f"Sign in with one click, or with the password {PASSWORD}:",
        *(f"  {login:<35}{what}" for login, what in logins.items()),
        f"The other companies: {', '.join(company.code for company in COMPANIES[1:])}",
        "",
        f"API token of {_FIRST}:         {bsp_token}",
        f"API token of the operator:  {staff_token}",
        f"Reference controller:       {demo.controller_url}",
        f"Data folder:                {platform.supervisor.folder.path}",
        "",
        "Ctrl-C stops the demo and removes its data.",
    ]
    return "\n".join(lines)
