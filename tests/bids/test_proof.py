"""Seals, signed receipts, and the commands that check them."""

import json
from hashlib import sha256
from io import StringIO

import pgtrigger
import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from django.core.management import CommandError, call_command

from bids.models import BidVersion, EnergyBid, ListRevision, Submission
from tests.support.bids import row

FIRST = "2027-03-01T06:30:00Z"


@pytest.fixture
def frozen(desk, market, controller):
    desk.accept(row(start=FIRST), row("chiller", FIRST, price="90"))
    market.move_to("2027-03-01T06:20Z")
    market.run_jobs("freeze")
    desk.accept(row(start=FIRST, volume=3, reason="forced-outage"))
    market.run_jobs("freeze")


def verify():
    output = StringIO()
    try:
        call_command("verify", stdout=output)
    except CommandError:
        return False, output.getvalue()
    return True, output.getvalue()


def test_the_controller_can_follow_the_chain_of_seals_by_itself(frozen, controller):
    sealed = [each for message in controller.messages for each in message["lists"] if each["firm"]]
    previous = "0" * 64

    for each in sealed:
        bids = json.dumps(each["bids"], separators=(",", ":"), ensure_ascii=False)
        lines = [previous, each["start"], each["direction"], str(each["revision"]), bids]
        assert each["seal"] == sha256("\n".join(lines).encode()).hexdigest()
        previous = each["seal"]

    assert len(sealed) == 5
    assert verify() == (
        True,
        f"No difference in 5 frozen lists, the book or the receipts.\n"
        f"The last seal is {previous}.\n",
    )


@pytest.mark.parametrize(
    ("tamper", "says"),
    [
        (
            lambda: BidVersion.objects.filter(price=9000).update(price=9100),
            "has price 90.00 in the list and 91.00",
        ),
        (lambda: BidVersion.objects.filter(price=9000).delete(), "in the list but not in history"),
        (
            lambda: ListRevision.objects.filter(revision=1).update(content="[]"),
            "in history but not in the list",
        ),
        (
            lambda: ListRevision.objects.filter(direction="down").delete(),
            "its seal does not follow",
        ),
        (lambda: EnergyBid.objects.update(volume=1), "the book differs from its history"),
        (lambda: Submission.objects.update(created=7), "its signature does not fit"),
    ],
)
def test_verify_names_what_was_tampered_with(frozen, tamper, says):
    guards = [f"bids.{model}:append_only" for model in ("BidVersion", "ListRevision", "Submission")]
    with pgtrigger.ignore(*guards):
        tamper()

    passed, output = verify()

    assert not passed
    assert says in output


def test_a_receipt_signs_what_was_sent_and_can_be_checked_later(desk, tmp_path):
    sent, saved = tmp_path / "sent.json", tmp_path / "receipt.json"
    sent.write_text(json.dumps({"bids": [row()]}))
    receipt = desk.api.post("/bids", sent.read_bytes(), content_type="application/json").json()
    key = desk.api.get("/receipt-key").json()["public_key"]
    text = (
        f"submission={receipt['submission']}\nbsp=alder\nreceived_at=2027-03-01T06:00:00Z\n"
        f"sha256={sha256(sent.read_bytes()).hexdigest()}\n"
        "created=1\nupdated=0\nwithdrawn=0\nunchanged=0\nrefused=0\n"
    )

    Ed25519PublicKey.from_public_bytes(bytes.fromhex(key)).verify(
        bytes.fromhex(receipt["signature"]), text.encode()
    )
    assert (
        desk.api.get(f"/submissions/{receipt['submission']}").json()["signature"]
        == receipt["signature"]
    )
    saved.write_text(json.dumps(receipt))
    assert "Genuine" in _check(saved, key=key, sent=sent)
    with pytest.raises(CommandError, match="not for"):
        _check(saved, key=key, sent=saved)
    saved.write_text(json.dumps(receipt | {"received_at": "2027-03-01T05:59:00Z"}))
    with pytest.raises(CommandError, match="was changed"):
        _check(saved, key=key)


def _check(path, **options):
    output = StringIO()
    call_command("receipt", str(path), stdout=output, **options)
    return output.getvalue()
