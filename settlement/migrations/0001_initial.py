import uuid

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
            name="MarginalPrices",
            fields=[
                ("start", models.DateTimeField(primary_key=True, serialize=False)),
                ("up", models.BinaryField()),
                ("down", models.BinaryField()),
            ],
            options={
                "verbose_name_plural": "marginal prices",
            },
        ),
        migrations.CreateModel(
            name="BalanceParty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ean", models.CharField(default="", max_length=18)),
                ("name", models.CharField(max_length=200)),
                ("valid_from", models.DateField()),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "balance parties",
            },
        ),
        migrations.CreateModel(
            name="DayToSettle",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("due_at", models.DateTimeField(db_index=True, help_text="Market time.")),
                (
                    "retry_at",
                    models.DateTimeField(help_text="Real time, after a failure.", null=True),
                ),
                (
                    "bsp",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="afrr.bsp",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "days to settle",
            },
        ),
        migrations.CreateModel(
            name="ErroneousData",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField(db_index=True)),
                ("reason", models.TextField()),
                (
                    "bsp",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="afrr.bsp",
                    ),
                ),
            ],
            options={
                "verbose_name": "period of erroneous data",
            },
        ),
        migrations.CreateModel(
            name="SettledDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.DateField()),
                ("until", models.DateTimeField(help_text="The day's end, or how far it had come.")),
                ("digest", models.CharField(max_length=64)),
                ("summary", models.BinaryField(help_text="A DaySummary, as JSON.")),
                (
                    "quarter_hours",
                    models.BinaryField(help_text="Each Settled quarter-hour, as JSON."),
                ),
                (
                    "deliveries",
                    models.BinaryField(help_text="Each quarter-hour's Delivery, as JSON."),
                ),
                (
                    "bsp",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="afrr.bsp",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("month", models.DateField(help_text="Its first day.")),
                ("version", models.PositiveIntegerField()),
                ("issued_at", models.DateTimeField(help_text="Market time.")),
                ("disputes_close_at", models.DateTimeField(help_text="Market time.")),
                (
                    "reason",
                    models.TextField(default="", help_text="Why it corrects the version before."),
                ),
                ("reckoning", models.BinaryField(help_text="A Reckoning, as JSON.")),
                ("lines", models.JSONField(help_text="The amounts as they were issued.")),
                ("baseline_conforms", models.BooleanField(null=True)),
                (
                    "bsp",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="afrr.bsp",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Dispute",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("line", models.CharField(max_length=16)),
                ("day", models.DateField(null=True)),
                ("start", models.DateTimeField(null=True)),
                ("reason", models.TextField()),
                ("raised_at", models.DateTimeField(help_text="Market time.")),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "Open"), ("upheld", "Upheld"), ("rejected", "Rejected")],
                        db_index=True,
                        default="open",
                        max_length=8,
                    ),
                ),
                ("answer", models.TextField(default="")),
                ("credit", models.DecimalField(decimal_places=2, default=0, max_digits=14)),
                ("answered_at", models.DateTimeField(help_text="Market time.", null=True)),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="disputes",
                        to="settlement.statement",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Consequence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("afrr-max-lowered", "Lower Max"),
                            ("suspended-from-auctions", "Suspension"),
                        ],
                        max_length=32,
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        help_text="The test, or the last failed month.", max_length=64
                    ),
                ),
                ("effective_on", models.DateField()),
                ("message", models.TextField()),
                (
                    "bsp",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="afrr.bsp",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="consequences",
                        to="settlement.statement",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="StatementDay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "settled",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="settlement.settledday",
                    ),
                ),
                (
                    "statement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="days",
                        to="settlement.statement",
                    ),
                ),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="balanceparty",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a0eda7317f17f3adcf0c16f640c61a0a7971c28f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d68d5",
                    table="settlement_balanceparty",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="erroneousdata",
            constraint=models.CheckConstraint(
                condition=models.Q(("end__gt", models.F("start"))),
                name="erroneous_data_ends_after_it_starts",
            ),
        ),
        migrations.AddIndex(
            model_name="settledday",
            index=models.Index(fields=["day", "bsp"], name="settled_days"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="settledday",
            trigger=pgtrigger.compiler.Trigger(
                name="never_changed",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="946a935b109fabbfd61eb5cad6dad61f02d4fc98",
                    operation="UPDATE",
                    pgid="pgtrigger_never_changed_29719",
                    table="settlement_settledday",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(
                fields=("bsp", "month", "version"), name="one_statement"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0202bc07a875781e509f1acff0cb92f19bd4fa0b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e1364",
                    table="settlement_statement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="consequence",
            constraint=models.UniqueConstraint(
                fields=("bsp", "kind", "cause"), name="one_consequence"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="consequence",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="af7e81e7905b8fc04f31e617a7245cffab31cb48",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3f0bc",
                    table="settlement_consequence",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statementday",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="83575332d22dd06ba5208c36efc68bfc07556067",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f4032",
                    table="settlement_statementday",
                    when="BEFORE",
                ),
            ),
        ),
    ]
