"""Measurements against their targets: `python -m benchmarks [NAME…] [--quick]`."""
