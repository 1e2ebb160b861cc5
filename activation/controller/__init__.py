"""The reference controller: a process of its own, with no Django and no PostgreSQL."""
