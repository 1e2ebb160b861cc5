"""What this app does when a lower one calls."""

from afrr.events import standing_changed
from bids.operations import holds
from pools.events import bids_at_risk, pool_changed

standing_changed.register(holds.reassess)
pool_changed.register(holds.reassess)
bids_at_risk.register(holds.bids_at_risk)
