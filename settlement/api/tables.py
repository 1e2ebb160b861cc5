"""Routes that answer a table of rows: as a list in JSON, or whole as a file."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from functools import cache
from inspect import cleandoc
from typing import Any, NamedTuple, get_args, get_type_hints

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request

from afrr.api.fields import DayField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged_list
from afrr.api.schema import page_of
from afrr.tables import XLSX, download
from settlement.reports.rows import as_json, as_table

MONTH = OpenApiParameter(
    "month",
    str,
    OpenApiParameter.PATH,
    pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$",
    examples=[OpenApiExample("March 2027", "2027-03")],
)
WORKBOOK = {(200, XLSX): OpenApiTypes.BINARY}

_FIELDS: dict[type, type[serializers.Field[Any, Any, Any, Any]]] = {
    bool: serializers.BooleanField,
    int: serializers.IntegerField,
    float: serializers.FloatField,
    Decimal: serializers.CharField,
    date: DayField,
    datetime: InstantField,
}


class TableQuery(PageQuery):
    def get_fields(self) -> dict[str, Any]:
        kind = serializers.ChoiceField(
            ["csv", "xlsx"], required=False, help_text="The whole table as a file, and not JSON."
        )
        return {**super().get_fields(), "as": kind}


@cache
def shape_of(row: type[NamedTuple]) -> type[Shape]:
    members: dict[str, Any] = {name: _field(hint) for name, hint in get_type_hints(row).items()}
    if not (row.__doc__ or "").startswith(row.__name__):
        members["__doc__"] = cleandoc(row.__doc__ or "")
    return type(f"{row.__name__}Shape", (Shape,), members)


def _field(hint: Any) -> serializers.Field[Any, Any, Any, Any]:
    kind, *none = get_args(hint) or [hint]
    if issubclass(kind, StrEnum):
        return serializers.ChoiceField([member.value for member in kind])
    if kind is str:
        return serializers.CharField(allow_blank=True)
    return _FIELDS[kind](allow_null=bool(none))


def table_responses(row: type[NamedTuple]) -> dict[Any, Any]:
    return {200: page_of(shape_of(row)), (200, "text/csv"): OpenApiTypes.STR, **WORKBOOK}


def answer_table(
    request: Request, name: str, row: type[NamedTuple], rows: Sequence[Any]
) -> HttpResponseBase:
    """The query must have been read with a `TableQuery`."""
    if kind := request.query_params.get("as"):
        return download(name, kind, as_table(row, rows), text_columns=["ean"])
    return paged_list(request, rows, as_json)
