"""Two endpoints that check no market rule, as a Django project of their own.

`/stock` is a `ModelSerializer(many=True)`. `/bare` decodes with msgspec and writes with COPY.
"""
# ruff: noqa: E402

from datetime import datetime
from decimal import Decimal

import django
import environ
import msgspec
from django.conf import settings

settings.configure(
    ALLOWED_HOSTS=["127.0.0.1"],
    DATABASES={"default": {**environ.Env().db_url(), "CONN_MAX_AGE": None}},
    DATA_UPLOAD_MAX_MEMORY_SIZE=None,
    DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
    INSTALLED_APPS=["benchmarks"],
    REST_FRAMEWORK={"DEFAULT_AUTHENTICATION_CLASSES": [], "UNAUTHENTICATED_USER": None},
    ROOT_URLCONF=__name__,
    SECRET_KEY="only-for-a-benchmark",
)
django.setup()

from django.contrib.postgres.fields import ArrayField
from django.core.wsgi import get_wsgi_application
from django.db import connection, models, transaction
from django.http import JsonResponse
from django.urls import path
from rest_framework import serializers
from rest_framework.decorators import api_view


class Point(models.Model):
    ean = models.CharField(max_length=18, primary_key=True)


class Terms(models.Model):
    group = models.CharField(max_length=64)
    start = models.DateTimeField()
    direction = models.CharField(max_length=4, choices=[("up", "up"), ("down", "down")])
    volume = models.IntegerField()
    price = models.DecimalField(max_digits=7, decimal_places=2)
    contracted = models.BooleanField()

    class Meta:
        abstract = True


class StockBid(Terms):
    delivery_points = models.ManyToManyField(Point)


class BareBid(Terms):
    delivery_points = ArrayField(models.TextField())


class Row(msgspec.Struct):
    group: str
    start: datetime
    direction: str
    volume: int
    price: Decimal
    contracted: bool
    delivery_points: list[str]


class Body(msgspec.Struct):
    bids: list[Row]


class StockSerializer(serializers.ModelSerializer):
    class Meta:
        model = StockBid
        fields = Row.__struct_fields__


@api_view(["POST"])
@transaction.atomic
def stock(request):
    serializer = StockSerializer(data=request.data["bids"], many=True)
    serializer.is_valid(raise_exception=True)
    return JsonResponse({"created": len(serializer.save())})


@transaction.atomic
def bare(request):
    rows = msgspec.json.decode(request.body, type=Body).bids
    columns = ", ".join(f'"{name}"' for name in Row.__struct_fields__)
    statement = f"COPY {BareBid._meta.db_table} ({columns}) FROM STDIN"
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(msgspec.structs.astuple(row))
    return JsonResponse({"created": len(rows)})


def prepare(request):
    with connection.schema_editor() as editor:
        for model in (Point, StockBid, BareBid):
            editor.create_model(model)
    Point.objects.bulk_create(Point(ean) for ean in msgspec.json.decode(request.body))
    return JsonResponse({})


urlpatterns = [path("stock", stock), path("bare", bare), path("prepare", prepare)]
application = get_wsgi_application()
