import unicodedata


def folded(name: str) -> str:
    """A name without case, accents, spacing or punctuation: "Liège" and "LIEGE" are one."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))
