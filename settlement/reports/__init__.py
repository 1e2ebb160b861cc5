"""Tables of plain rows. Pages, JSON, CSV and workbooks all show the same ones.

In a row, a Decimal is money or a price, and a float is a volume that is only there to be read.
"""
