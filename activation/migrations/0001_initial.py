import uuid

import django.contrib.postgres.fields
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("afrr", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ControlRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField(unique=True)),
                ("target", models.BinaryField(help_text="The global control target per step.")),
                ("settings", models.BinaryField(help_text="The lists and the regime per step.")),
            ],
        ),
        migrations.CreateModel(
            name="Fallback",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("mode", models.CharField(max_length=16)),
                ("need_up", models.PositiveIntegerField(help_text="The dimensioned need, in MW.")),
                ("need_down", models.PositiveIntegerField()),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField(null=True)),
                ("reason", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="AvailabilityTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("scheduled", "Scheduled"),
                            ("started", "Started"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=18), size=None
                    ),
                ),
                ("requested_at", models.DateTimeField()),
                (
                    "start",
                    models.DateTimeField(
                        help_text="Of the test itself, not of its window.", null=True
                    ),
                ),
                ("end", models.DateTimeField(null=True)),
                ("judged_at", models.DateTimeField(null=True)),
                (
                    "gaps",
                    models.PositiveIntegerField(
                        help_text="Judged steps with no telemetry.", null=True
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        default="", help_text="Why it was cancelled, or judged again."
                    ),
                ),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                (
                    "groups",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=200), size=None
                    ),
                ),
                (
                    "capacity",
                    models.DecimalField(
                        decimal_places=1, help_text="Requested, in MW.", max_digits=8
                    ),
                ),
                (
                    "baselines",
                    models.JSONField(
                        default=dict,
                        help_text="Per EAN, that of the trigger or one agreed afterwards, in W.",
                    ),
                ),
                ("short_steps", models.PositiveIntegerField(null=True)),
                ("missing_mw", models.DecimalField(decimal_places=6, max_digits=16, null=True)),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BaselineTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("scheduled", "Scheduled"),
                            ("started", "Started"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=18), size=None
                    ),
                ),
                ("requested_at", models.DateTimeField()),
                (
                    "start",
                    models.DateTimeField(
                        help_text="Of the test itself, not of its window.", null=True
                    ),
                ),
                ("end", models.DateTimeField(null=True)),
                ("judged_at", models.DateTimeField(null=True)),
                (
                    "gaps",
                    models.PositiveIntegerField(
                        help_text="Judged steps with no telemetry.", null=True
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        default="", help_text="Why it was cancelled, or judged again."
                    ),
                ),
                ("due", models.DateField(help_text="The last day on which Elia should hold it.")),
                (
                    "quality_percent",
                    models.DecimalField(decimal_places=9, max_digits=20, null=True),
                ),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PrequalificationTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("requested", "Requested"),
                            ("scheduled", "Scheduled"),
                            ("started", "Started"),
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=18), size=None
                    ),
                ),
                ("requested_at", models.DateTimeField()),
                (
                    "start",
                    models.DateTimeField(
                        help_text="Of the test itself, not of its window.", null=True
                    ),
                ),
                ("end", models.DateTimeField(null=True)),
                ("judged_at", models.DateTimeField(null=True)),
                (
                    "gaps",
                    models.PositiveIntegerField(
                        help_text="Judged steps with no telemetry.", null=True
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        default="", help_text="Why it was cancelled, or judged again."
                    ),
                ),
                ("due", models.DateField(help_text="The last day on which Elia should hold it.")),
                ("direction", models.CharField(help_text="up, down or both.", max_length=4)),
                ("volume", models.DecimalField(decimal_places=1, max_digits=8)),
                ("operating_mode", models.CharField(default="", max_length=100)),
                ("window_start", models.DateTimeField(null=True)),
                ("window_end", models.DateTimeField(null=True)),
                ("bids_due", models.DateTimeField(null=True)),
                (
                    "bids_at",
                    models.DateTimeField(help_text="When its bids were submitted.", null=True),
                ),
                ("triggered_at", models.DateTimeField(null=True)),
                (
                    "baselines",
                    models.JSONField(default=dict, help_text="Per EAN, that of the trigger, in W."),
                ),
                ("deviations", models.PositiveIntegerField(null=True)),
                ("result_up", models.DecimalField(decimal_places=1, max_digits=8, null=True)),
                ("result_down", models.DecimalField(decimal_places=1, max_digits=8, null=True)),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Redispatching",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("group", models.CharField(max_length=200)),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("ordered_at", models.DateTimeField()),
                ("reason", models.TextField()),
                (
                    "bids",
                    models.JSONField(help_text="Per quarter-hour, the locked bid and its points."),
                ),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ActivationRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField(db_index=True)),
                ("bids", models.JSONField()),
                ("requested", models.BinaryField(help_text="aFRR Requested, bids by steps.")),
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
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("bsp", "start"), name="one_activation")
                ],
            },
        ),
        migrations.CreateModel(
            name="TelemetryRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("ean", models.CharField(blank=True, max_length=18)),
                (
                    "point",
                    models.CharField(
                        help_text="The EAN, or its low-voltage group's.", max_length=18
                    ),
                ),
                ("readings", models.BinaryField(help_text="Channels by steps, as 32-bit watts.")),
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
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("bsp", "start", "ean"), name="one_telemetry_record"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ZeroSetpoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("start", models.DateTimeField(db_index=True, help_text="The first step at 0.")),
                ("end", models.DateTimeField()),
                ("reason", models.TextField()),
                ("justification_due", models.DateField()),
                ("justification", models.TextField(default="")),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "verbose_name": "order to go to 0",
                "constraints": [
                    models.UniqueConstraint(fields=("bsp", "end"), name="one_zero_setpoint")
                ],
            },
        ),
    ]
