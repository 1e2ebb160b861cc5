"""A bounded drill on loopback: bid through faults, then prove that nothing was lost."""
