"""Energy bids, the gate and the merit order lists."""
