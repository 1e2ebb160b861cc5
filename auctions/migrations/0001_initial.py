import uuid

import django.contrib.postgres.fields
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("afrr", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="CapacityBid",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4)),
                ("submitted_at", models.DateTimeField()),
                (
                    "cctu",
                    models.PositiveSmallIntegerField(
                        help_text="None for an all-CCTU bid.", null=True
                    ),
                ),
                ("up", models.PositiveIntegerField(default=0)),
                ("down", models.PositiveIntegerField(default=0)),
                ("price_up", models.PositiveIntegerField(default=0)),
                ("price_down", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Clearing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(db_index=True)),
                ("round", models.PositiveSmallIntegerField()),
                ("closed_at", models.DateTimeField()),
                ("ended_at", models.DateTimeField()),
                (
                    "failure",
                    models.TextField(
                        default="", help_text="Why there is no award; empty if there is."
                    ),
                ),
                ("report", models.JSONField(help_text="The steps, for Elia alone.", null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Demand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(db_index=True)),
                ("up", models.PositiveIntegerField()),
                ("down", models.PositiveIntegerField()),
                ("set_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Offer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("round", models.PositiveSmallIntegerField()),
                ("version", models.PositiveIntegerField()),
                ("received_at", models.DateTimeField()),
                ("actor", models.CharField(max_length=300)),
                (
                    "bid_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="In the order in which they were sent.",
                        size=None,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SecondAuction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField(unique=True)),
                ("up", models.PositiveIntegerField()),
                ("down", models.PositiveIntegerField()),
                ("opens_at", models.DateTimeField()),
                ("closes_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Verdict",
            fields=[
                (
                    "bid",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        serialize=False,
                        to="auctions.capacitybid",
                    ),
                ),
                (
                    "rule",
                    models.CharField(default="", help_text="Empty for a valid bid.", max_length=32),
                ),
                ("message", models.TextField()),
                ("awarded", models.PositiveIntegerField(help_text="MW, both directions together.")),
            ],
        ),
        migrations.AddConstraint(
            model_name="capacitybid",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("cctu", None),
                    models.Q(
                        ("cctu__range", (1, 6)),
                        models.Q(
                            models.Q(("down__gt", 0), ("up", 0)),
                            models.Q(("down", 0), ("up__gt", 0)),
                            _connector="OR",
                        ),
                    ),
                    _connector="OR",
                ),
                name="single_cctu_bid_has_one_direction",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="capacitybid",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="052ea2f08dc09b757a10c68848f1bdd5cb768883",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_5ac3d",
                    table="auctions_capacitybid",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="clearing",
            constraint=models.UniqueConstraint(
                condition=models.Q(("failure", "")), fields=("day", "round"), name="awarded_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="clearing",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d87b9ca827aa716786c05427642ed879ba4ecd01",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_cf3b5",
                    table="auctions_clearing",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="demand",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="660fff2b73d0f800fbc2983d2e9d7e993e302247",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_664ad",
                    table="auctions_demand",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="offer",
            name="bsp",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="secondauction",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9a3de8017ad3c27c9898a4f1a25e6b893d5fad53",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_baadc",
                    table="auctions_secondauction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="verdict",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e1d184f28d87e839445639a0b7f2da7858a06c71",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_312ea",
                    table="auctions_verdict",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="offer",
            constraint=models.UniqueConstraint(
                fields=("day", "round", "bsp", "version"), name="one_offer_version"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="offer",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7619481685d75f4d8b2a4553632cfeaa0b158158",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d0a03",
                    table="auctions_offer",
                    when="BEFORE",
                ),
            ),
        ),
    ]
