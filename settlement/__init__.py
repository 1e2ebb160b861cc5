"""Pay, incentives, statements and publication."""
