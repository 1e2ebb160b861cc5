"""The process in which `afrr.tables` opens a workbook. It imports no Django, so it starts at once."""
