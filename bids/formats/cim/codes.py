"""Entries of ENTSO-E's code lists."""

from afrr.direction import Direction

RESERVE_BID = "urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:"
"""A namespace, once one of `VERSIONS` is added."""
VERSIONS = ("1", "2", "3", "4", "5", "6")
ACKNOWLEDGEMENT = "urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1"
MERIT_ORDER_LIST = "urn:iec62325.351:tc57wg16:451-7:moldocument:7:3"

OPERATOR_EIC = "10X1001A1001A094"
BELGIUM = "10YBE----------2"
EIC, BELGIAN_SCHEME = "A01", "NBE"

RESERVE_TENDER, MOL, FINAL_MOL = "A37", "A43", "A66"
AFRR = "A51"
OFFER = "B74"
SYSTEM_OPERATOR, MOL_RESPONSIBLE, BSP = "A04", "A35", "A46"
YES, NO = "A01", "A02"
AVAILABLE, UNAVAILABLE = "A06", "A11"
DAILY_CONTRACT = "A01"
STANDARD_PRODUCT = "A01"
FIXED_BLOCKS, VARIABLE_BLOCKS = "A01", "A03"
DIRECTIONS = {"A01": Direction.UP, "A02": Direction.DOWN}
DIRECTION_CODES = {direction: code for code, direction in DIRECTIONS.items()}

ACCEPTED, REJECTED, PARTLY_ACCEPTED = "A01", "A02", "A03"
INFORMATION = "A95"
UNAVAILABLE_IN_LIST = "B16"

NON_CONTRACTED = "non-contracted"
"""As `marketAgreement.mRID`. The standard has no code for the absence of an agreement."""
