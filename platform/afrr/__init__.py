"""What every app stands on: market time, parties, refusals, locks and deadlines."""
