"""Awards, obligations and transfers of obligation."""
