from afrr.deadlines import handles
from afrr.models import Deadline
from transfers.models import Transfer
from transfers.operations.transfers import TRANSFER_EXPIRY, expire_transfer


@handles(TRANSFER_EXPIRY)
def transfer_expiry(deadline: Deadline) -> None:
    expire_transfer(Transfer.objects.get(public_id=deadline.key))
