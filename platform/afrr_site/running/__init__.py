"""The platform's processes: its roles, the embedded services, and what keeps them running.

Nothing here may read a setting or import a model when it is imported, as `afrr serve` works out
the environment first and sets Django up afterwards.
"""
