from typing import Any

from django.core.management.base import BaseCommand

from bids.operations.sending import skip_sequence


class Command(BaseCommand):
    help = "Send the controller every list again, under a sequence above any that it may hold."

    def handle(self, *args: Any, **options: Any) -> None:
        skip_sequence()
        self.stdout.write("The worker will send the lists again.")
