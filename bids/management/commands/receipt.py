import json
from argparse import ArgumentParser
from hashlib import sha256
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from bids.formats.receipts import is_genuine


class Command(BaseCommand):
    help = "Check the signature of a submission's receipt. It needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("receipt", type=Path, help="the JSON answer to the submission")
        parser.add_argument("--key", required=True, help="from GET /api/v1/receipt-key")
        parser.add_argument("--sent", type=Path, help="also check that it is this file's receipt")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            receipt = json.loads(options["receipt"].read_bytes())
            sent = options["sent"] and sha256(options["sent"].read_bytes()).hexdigest()
        except OSError as error:
            raise CommandError(f"{error.filename}: {error.strerror}.") from None
        except (ValueError, RecursionError) as error:
            raise CommandError(f"{options['receipt']} is not JSON: {error}.") from None
        if not is_genuine(receipt, options["key"]):
            raise CommandError("The receipt was changed, or was not signed with this key.")
        if sent and sent != receipt["sha256"]:
            raise CommandError(f"The receipt is genuine, but not for {options['sent']}.")
        self.stdout.write(f"Genuine: received from {receipt['bsp']} at {receipt['received_at']}.")
