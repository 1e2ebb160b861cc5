import uuid

import django.contrib.postgres.fields
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import bids.models.book


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("afrr", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="BidHolder",
            fields=[
                ("bid_id", models.BigIntegerField(primary_key=True, serialize=False)),
                (
                    "mrid",
                    models.CharField(
                        help_text="Empty once that series has cancelled it.", max_length=60
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CriEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("zone", models.CharField(max_length=100)),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("level", models.CharField(max_length=6)),
                ("cap_mw", models.DecimalField(decimal_places=3, max_digits=12, null=True)),
                ("entered_at", models.DateTimeField(help_text="Market time.")),
                ("actor", models.CharField(max_length=300)),
            ],
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sequence", models.BigIntegerField(unique=True)),
                (
                    "due_at",
                    models.DateTimeField(help_text="Market time of its oldest gate or change."),
                ),
                ("created_at", models.DateTimeField(help_text="Market time.")),
                ("acknowledged_at", models.DateTimeField(db_index=True, help_text="Market time.")),
                ("lists", models.IntegerField()),
                (
                    "revisions",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="The firm lists that it carried.",
                        size=None,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "deliveries",
            },
        ),
        migrations.CreateModel(
            name="DocumentSeries",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("mrid", models.CharField(max_length=60)),
                ("group", models.TextField()),
                ("direction", models.TextField(choices=[("up", "up"), ("down", "down")])),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                (
                    "document",
                    models.CharField(
                        help_text="The mRID of the last one to name it.", max_length=60
                    ),
                ),
                ("created_at", models.DateTimeField(help_text="That document's createdDateTime.")),
            ],
            options={
                "verbose_name_plural": "document series",
            },
        ),
        migrations.CreateModel(
            name="EnergyBid",
            fields=[
                ("version", models.IntegerField()),
                ("start", models.DateTimeField()),
                ("direction", models.TextField(choices=[("up", "up"), ("down", "down")])),
                ("volume", models.IntegerField()),
                ("price", models.IntegerField(help_text="Cents per MWh.")),
                ("contracted", models.BooleanField()),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), size=None
                    ),
                ),
                ("providing_group", models.TextField()),
                ("fat_activation", models.SmallIntegerField(help_text="Tenths of a minute.")),
                ("fat_deactivation", models.SmallIntegerField(help_text="Tenths of a minute.")),
                ("turn", models.BigIntegerField()),
                ("note", models.TextField()),
                ("reason", models.TextField()),
                ("holds", models.SmallIntegerField()),
                ("locked", models.BooleanField()),
                ("gate_volume", models.IntegerField(null=True)),
                ("reduction_volume", models.IntegerField(null=True)),
                ("reduction_status", models.TextField()),
                ("outage_volume", models.IntegerField()),
                ("outage_since", models.DateTimeField(null=True)),
                ("effective_at", models.DateTimeField(help_text="Market time.")),
                ("id", models.BigIntegerField(primary_key=True, serialize=False)),
            ],
            options={
                "verbose_name": "bid",
            },
        ),
        migrations.CreateModel(
            name="ListChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("submission_id", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="ListRevision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("revision", models.IntegerField()),
                ("closed_at", models.DateTimeField(help_text="GCT.")),
                ("frozen_at", models.DateTimeField(help_text="Market time.")),
                (
                    "applied",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="The submissions after the gate.",
                        size=None,
                    ),
                ),
                (
                    "content",
                    models.TextField(
                        help_text="The listed bids, as the JSON that is sealed and sent."
                    ),
                ),
                (
                    "pending",
                    models.JSONField(help_text="The reductions that it carries: [bid id, turn]."),
                ),
                ("seal", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="OutageDeclaration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), size=None
                    ),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField(db_index=True)),
                (
                    "since",
                    models.DateTimeField(help_text="The first declaration of the same outage."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OutboxEntry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                (
                    "direction",
                    models.CharField(
                        choices=[("up", "up"), ("down", "down")], default="", max_length=4
                    ),
                ),
                (
                    "due_at",
                    models.DateTimeField(help_text="Market time of the gate or the change."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Overload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("zone", models.CharField(max_length=100)),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("recorded_at", models.DateTimeField(help_text="Market time.")),
                (
                    "start",
                    models.DateTimeField(help_text="Empty while no CRI goes with it.", null=True),
                ),
                ("end", models.DateTimeField(db_index=True, null=True)),
                ("actor", models.CharField(max_length=300)),
            ],
        ),
        migrations.CreateModel(
            name="PointUnderTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("ean", models.CharField(max_length=18)),
                ("start", models.DateTimeField()),
                ("end", models.DateTimeField()),
                ("reference", models.CharField(help_text="The test that holds it.", max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="ReceivedDocument",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("mrid", models.CharField(max_length=60)),
                ("revision", models.SmallIntegerField()),
                ("digest", models.CharField(max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="StagedUpload",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "staged_at",
                    models.DateTimeField(auto_now_add=True, help_text="By the real clock."),
                ),
                ("name", models.CharField(max_length=255)),
                ("group", models.CharField(help_text="For rows that name none.", max_length=64)),
                ("content", models.BinaryField(help_text="Emptied once it is confirmed.")),
                ("day", models.DateField(help_text="The first one that it changed.", null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("received_at", models.DateTimeField(help_text="Market time.")),
                ("actor", models.CharField(max_length=300)),
                ("via", models.CharField(max_length=16)),
                (
                    "kind",
                    models.CharField(
                        help_text="bids, supporting-groups, withholding, …", max_length=32
                    ),
                ),
                ("format", models.CharField(default="", max_length=32)),
                (
                    "sha256",
                    models.CharField(
                        default="", help_text="Of the bytes that were sent.", max_length=64
                    ),
                ),
                ("why", models.TextField(default="")),
                ("refused", models.BooleanField(default=False)),
                ("created", models.IntegerField(default=0)),
                ("updated", models.IntegerField(default=0)),
                ("withdrawn", models.IntegerField(default=0)),
                ("unchanged", models.IntegerField(default=0)),
                ("refused_rows", models.IntegerField(default=0)),
                ("errors", models.JSONField(default=list)),
                ("signature", models.CharField(default="", max_length=128)),
                ("public_key", models.CharField(default="", max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="SupportingVersion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField(db_index=True)),
                ("version", models.IntegerField()),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), size=None
                    ),
                ),
                ("effective_at", models.DateTimeField(help_text="Market time.")),
            ],
        ),
        migrations.CreateModel(
            name="Withholding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("public_id", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("bid_id", models.BigIntegerField(unique=True)),
                ("reason", models.TextField()),
                ("withheld_at", models.DateTimeField()),
                ("justification_due", models.DateField()),
                ("justification", models.TextField(default="")),
                ("justified_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="BidGroup",
            fields=[
                (
                    "id",
                    models.IntegerField(
                        default=bids.models.book.random_group_id, primary_key=True, serialize=False
                    ),
                ),
                ("name", models.CharField(max_length=64)),
                ("providing_group", models.CharField(max_length=64)),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(),
                        help_text="The default for new bids.",
                        size=None,
                    ),
                ),
                ("retired", models.BooleanField(default=False)),
                (
                    "bsp",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="bid_groups",
                        to="afrr.bsp",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BidVersion",
            fields=[
                ("version", models.IntegerField()),
                ("start", models.DateTimeField()),
                ("direction", models.TextField(choices=[("up", "up"), ("down", "down")])),
                ("volume", models.IntegerField()),
                ("price", models.IntegerField(help_text="Cents per MWh.")),
                ("contracted", models.BooleanField()),
                (
                    "points",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), size=None
                    ),
                ),
                ("providing_group", models.TextField()),
                ("fat_activation", models.SmallIntegerField(help_text="Tenths of a minute.")),
                ("fat_deactivation", models.SmallIntegerField(help_text="Tenths of a minute.")),
                ("turn", models.BigIntegerField()),
                ("note", models.TextField()),
                ("reason", models.TextField()),
                ("holds", models.SmallIntegerField()),
                ("locked", models.BooleanField()),
                ("gate_volume", models.IntegerField(null=True)),
                ("reduction_volume", models.IntegerField(null=True)),
                ("reduction_status", models.TextField()),
                ("outage_volume", models.IntegerField()),
                ("outage_since", models.DateTimeField(null=True)),
                ("effective_at", models.DateTimeField(help_text="Market time.")),
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "bid_id",
                        "version",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("bid_id", models.BigIntegerField()),
                (
                    "bsp",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="afrr.bsp",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="bids.bidgroup",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ControllerLink",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(default=1, primary_key=True, serialize=False),
                ),
                (
                    "sequence",
                    models.BigIntegerField(default=0, help_text="The last one given to a message."),
                ),
                ("failures", models.PositiveIntegerField(default=0, help_text="In a row.")),
                ("retry_at", models.DateTimeField(help_text="Real time.", null=True)),
                ("error", models.TextField(default="")),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_link")
                ],
            },
        ),
        migrations.CreateModel(
            name="Cri",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("start", models.DateTimeField()),
                ("zone", models.CharField(max_length=100)),
                (
                    "direction",
                    models.CharField(choices=[("up", "up"), ("down", "down")], max_length=4),
                ),
                ("level", models.CharField(max_length=6)),
                ("cap_mw", models.DecimalField(decimal_places=3, max_digits=12, null=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("start", "zone", "direction"), name="one_cri")
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="crientry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e9a701be27b6fc327d026523a30c8ae77766d2b0",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_1b86f",
                    table="bids_crientry",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="delivery",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e75860205ff36e04136e9d72b502692fed75084a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ae515",
                    table="bids_delivery",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="documentseries",
            name="bsp",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="afrr.bsp",
            ),
        ),
        migrations.AddField(
            model_name="energybid",
            name="bsp",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="afrr.bsp",
            ),
        ),
        migrations.AddField(
            model_name="energybid",
            name="group",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="bids.bidgroup",
            ),
        ),
        migrations.AddConstraint(
            model_name="listrevision",
            constraint=models.UniqueConstraint(
                fields=("start", "direction", "revision"), name="one_revision"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="listrevision",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="148d14d80525a9e1057f7b25d22e9dc460b03b7b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_8e74a",
                    table="bids_listrevision",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="outagedeclaration",
            name="bsp",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
            ),
        ),
        migrations.AddField(
            model_name="pointundertest",
            name="bsp",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
            ),
        ),
        migrations.AddField(
            model_name="receiveddocument",
            name="bsp",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="afrr.bsp",
            ),
        ),
        migrations.AddField(
            model_name="stagedupload",
            name="bsp",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="afrr.bsp",
            ),
        ),
        migrations.AddField(
            model_name="stagedupload",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="bsp",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="afrr.bsp",
            ),
        ),
        migrations.AddField(
            model_name="stagedupload",
            name="submission",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="bids.submission",
            ),
        ),
        migrations.AddField(
            model_name="receiveddocument",
            name="submission",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="bids.submission",
            ),
        ),
        migrations.AddField(
            model_name="outagedeclaration",
            name="submission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="bids.submission"
            ),
        ),
        migrations.AddField(
            model_name="energybid",
            name="submission",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="bids.submission",
            ),
        ),
        migrations.AddField(
            model_name="bidversion",
            name="submission",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="bids.submission",
            ),
        ),
        migrations.AddField(
            model_name="supportingversion",
            name="bsp",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="afrr.bsp",
            ),
        ),
        migrations.AddField(
            model_name="supportingversion",
            name="submission",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="bids.submission",
            ),
        ),
        migrations.AddField(
            model_name="withholding",
            name="bsp",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="afrr.bsp"
            ),
        ),
        migrations.AddConstraint(
            model_name="bidgroup",
            constraint=models.UniqueConstraint(fields=("bsp", "name"), name="one_group_by_name"),
        ),
        migrations.AddConstraint(
            model_name="documentseries",
            constraint=models.UniqueConstraint(fields=("bsp", "mrid"), name="one_series"),
        ),
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(fields=["bsp", "received_at"], name="submissions_by_time"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="submission",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a7d52a6be886bebc1e7885b34008fa24c22a7010",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_045cc",
                    table="bids_submission",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="receiveddocument",
            constraint=models.UniqueConstraint(
                fields=("bsp", "mrid", "revision"), name="one_document"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="receiveddocument",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="89fd4bb005990b73c9c4d894b21db0c069926739",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_955b4",
                    table="bids_receiveddocument",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outagedeclaration",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7d2efc803eacb5fec952435175b4fe4700d3d343",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0710d",
                    table="bids_outagedeclaration",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="energybid",
            index=models.Index(fields=["bsp", "id"], name="bids_by_bsp"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bidversion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="cce54711b74406c919c458f1aac185c3d4e90958",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2fd17",
                    table="bids_bidversion",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="supportingversion",
            constraint=models.UniqueConstraint(
                fields=("bsp", "start", "version"), name="one_supporting_version"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="supportingversion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9566bbbc9088c32e1f634e42a75611a4b8ce0907",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_301c3",
                    table="bids_supportingversion",
                    when="BEFORE",
                ),
            ),
        ),
    ]
