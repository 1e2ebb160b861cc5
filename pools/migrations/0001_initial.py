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
            name="Zone",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                (
                    "key",
                    models.TextField(
                        help_text="The name without case, accents or spacing.", unique=True
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="GroupMember",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("group_ean", models.CharField(db_index=True, max_length=18)),
                ("ean", models.CharField(max_length=18, unique=True)),
                ("max_up", models.DecimalField(decimal_places=6, default=0, max_digits=9)),
                ("max_down", models.DecimalField(decimal_places=6, default=0, max_digits=9)),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PoolUpdate",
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
                            ("pending", "Pending"),
                            ("approved", "Approved"),
                            ("rejected", "Rejected"),
                            ("withdrawn", "Withdrawn"),
                            ("replaced", "Replaced"),
                        ],
                        default="pending",
                        max_length=9,
                    ),
                ),
                ("submitted_at", models.DateTimeField()),
                ("submitted_by", models.CharField(max_length=300)),
                ("decision_due", models.DateField(help_text="The last day for Elia's decision.")),
                ("requested_go_live", models.DateField(null=True)),
                ("stated_bsp_name", models.TextField(default="")),
                ("stated_contract", models.TextField(default="")),
                ("afrr_max_up", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("afrr_max_down", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("points", models.JSONField()),
                (
                    "changes",
                    models.JSONField(
                        help_text="Against the pool as it stood when sent or approved."
                    ),
                ),
                ("decided_at", models.DateTimeField(null=True)),
                ("decided_by", models.CharField(default="", max_length=300)),
                ("go_live", models.DateField(null=True)),
                ("prequalification_reference", models.CharField(default="", max_length=100)),
                ("reason", models.TextField(default="", help_text="Why it was rejected.")),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Comment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField()),
                ("author", models.CharField(max_length=300)),
                ("by_elia", models.BooleanField()),
                ("text", models.TextField()),
                (
                    "update",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="comments",
                        to="pools.poolupdate",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PoolVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("decided_at", models.DateTimeField()),
                ("cause", models.TextField()),
                ("afrr_max_up", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("afrr_max_down", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
                (
                    "update",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="pools.poolupdate",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Prequalification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("reference", models.CharField(max_length=100)),
                ("passed_on", models.DateField()),
                (
                    "eans",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=18), size=None
                    ),
                ),
                ("up", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("down", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                (
                    "used_at",
                    models.DateTimeField(help_text="A test raises aFRR max only once.", null=True),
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
            name="VersionPoint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ean", models.CharField(db_index=True, max_length=18)),
                ("name", models.CharField(max_length=200)),
                ("kind", models.CharField(max_length=8)),
                ("max_up", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("max_down", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("cb_up", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("cb_down", models.DecimalField(decimal_places=3, default=0, max_digits=9)),
                ("zone", models.CharField(max_length=100)),
                ("facility", models.CharField(max_length=200)),
                ("access_point", models.CharField(max_length=18)),
                ("grid_user", models.CharField(max_length=200)),
                ("declaration_until", models.DateField(null=True)),
                ("last_prequalification", models.DateField(null=True)),
                ("realtime_baseline", models.BooleanField()),
                ("distribution", models.BooleanField()),
                ("injection_ean", models.CharField(max_length=18)),
                ("limited_reservoir", models.BooleanField()),
                ("regime", models.CharField(max_length=20)),
                ("supplier", models.CharField(max_length=200)),
                ("brp", models.CharField(max_length=200)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="points",
                        to="pools.poolversion",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Disqualification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("ean", models.CharField(max_length=18)),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField(null=True)),
                ("reason", models.TextField()),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("end", None)),
                        fields=("ean",),
                        name="one_running_disqualification",
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="poolupdate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "pending")),
                fields=("bsp",),
                name="one_pending_pool_update",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="comment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9829963be6932ef0f4d707bb8c36734e498deb76",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_804dc",
                    table="pools_comment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="poolversion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="edd332c3dfda3e6bd826a6784edc6432de4fc40b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4afa3",
                    table="pools_poolversion",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="versionpoint",
            constraint=models.UniqueConstraint(fields=("version", "ean"), name="point_listed_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="versionpoint",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="39afaa2cf4ad60609a5a1d2841461b3b2bdb1f43",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_913e1",
                    table="pools_versionpoint",
                    when="BEFORE",
                ),
            ),
        ),
    ]
