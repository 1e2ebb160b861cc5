import pgtrigger


def append_only() -> list[pgtrigger.Trigger]:
    """For `Meta.triggers`: the database refuses to change or delete a row."""
    return [pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)]
