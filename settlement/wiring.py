from activation.events import data_changed
from bids.events import shortfall_cost
from settlement.operations.marks import inputs_changed
from settlement.queries.capacity import shortfall_cents

data_changed.register(inputs_changed)
shortfall_cost.register(shortfall_cents)
