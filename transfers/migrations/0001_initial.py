import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("afrr", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Award",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("day", models.DateField(db_index=True)),
                ("cctu", models.PositiveSmallIntegerField()),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("volume", models.PositiveIntegerField()),
                ("price", models.DecimalField(decimal_places=2, max_digits=12)),
                (
                    "source",
                    models.CharField(
                        choices=[("auction", "Auction"), ("entered", "Entered")],
                        default="entered",
                        max_length=7,
                    ),
                ),
                ("awarded_at", models.DateTimeField()),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("cctu__range", (1, 6)), ("volume__gte", 1)),
                        name="award_fits_a_cctu",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Transfer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField(db_index=True)),
                ("volume", models.PositiveIntegerField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("proposed", "Proposed"),
                            ("accepted", "Accepted"),
                            ("rejected", "Rejected"),
                            ("cancelled", "Cancelled"),
                            ("expired", "Expired"),
                        ],
                        default="proposed",
                        max_length=9,
                    ),
                ),
                ("proposed_at", models.DateTimeField()),
                (
                    "closes_at",
                    models.DateTimeField(help_text="A proposal has expired from this instant on."),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                (
                    "giver",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
                (
                    "proposer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
                (
                    "taker",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("giver", models.F("taker")), _negated=True),
                            models.Q(
                                ("proposer", models.F("giver")),
                                ("proposer", models.F("taker")),
                                _connector="OR",
                            ),
                        ),
                        name="transfer_has_two_parties",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("end__gt", models.F("start")), ("volume__gte", 1)),
                        name="transfer_moves_something",
                    ),
                ],
            },
        ),
    ]
