"""The process in which `afrr.tables` opens a workbook. It imports no Django, to start fast."""
