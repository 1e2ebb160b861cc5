"""`afrr client`: the API from a terminal or a script. It needs no database and no settings."""
