from itertools import chain
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection, transaction

from bids.models import ListRevision
from bids.operations import verification


class Command(BaseCommand):
    help = "Rebuild every frozen list from the bids' history, and name any difference."

    def handle(self, *args: Any, **options: Any) -> None:
        own_transaction = not connection.in_atomic_block
        with transaction.atomic(), connection.cursor() as cursor:
            if own_transaction:
                # One snapshot, as the market may be running.
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            count = 0
            for difference in chain(
                verification.list_differences(),
                verification.book_differences(),
                verification.receipt_differences(),
            ):
                self.stdout.write(difference)
                count += 1
            lists = ListRevision.objects.count()
            last = ListRevision.objects.order_by("id").values_list("seal", flat=True).last()
        if count:
            raise CommandError(f"Differences found: {count:,}.")
        self.stdout.write(f"No difference in {lists:,} frozen lists, the book or the receipts.")
        if last:
            self.stdout.write(f"The last seal is {last}.")
