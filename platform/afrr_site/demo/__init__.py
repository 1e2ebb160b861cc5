"""A made-up market, played through the real operations. Each app's part is a module here."""
