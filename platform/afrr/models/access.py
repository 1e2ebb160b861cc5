import uuid

from django.contrib.auth.models import AbstractUser
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from afrr.actors import BSP_READERS, ELIA_STAFF, Actor, Role
from afrr.models.parties import Bsp


class User(AbstractUser):
    """A person at one BSP, or with no BSP at Elia."""

    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, null=True, related_name="users")
    roles = ArrayField(models.CharField(max_length=32), default=list)
    mail_kinds = ArrayField(
        models.CharField(max_length=64), default=list, help_text="Notices to mail; * is all."
    )
    read_up_to = models.BigIntegerField(default=0, help_text="A position in the party's notices.")

    class Meta:
        verbose_name = "person"
        constraints = [
            models.CheckConstraint(
                name="roles_fit_the_party",
                condition=models.Q(bsp=None, roles__contained_by=sorted(map(str, ELIA_STAFF)))
                | models.Q(bsp__isnull=False, roles__contained_by=sorted(map(str, BSP_READERS))),
            )
        ]

    def as_actor(self) -> Actor:
        return Actor(self.username, frozenset(map(Role, self.roles)), self.bsp_id, self.pk)

    @property
    def status(self) -> str:
        if not self.is_active:
            return "deactivated"
        return "active" if self.has_usable_password() or self.last_login else "invited"


class Invitation(models.Model):
    """A link that sets a person's password, once. Only a hash of its key is stored."""

    user = models.OneToOneField(User, models.PROTECT, related_name="invitation")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(help_text="Real time.")


class Token(models.Model):
    """A BSP's token reads or trades. A person's token has that person's roles."""

    class Scope(models.TextChoices):
        READ = "read"
        WRITE = "write"

    id = models.BigAutoField(primary_key=True)
    public_id = models.UUIDField(default=uuid.uuid4, unique=True)
    bsp = models.ForeignKey(Bsp, models.PROTECT, null=True, related_name="tokens")
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="tokens")
    name = models.CharField(max_length=100)
    scope = models.CharField(max_length=5, choices=Scope)
    digest = models.CharField(max_length=64, unique=True)
    addresses = ArrayField(
        models.CharField(max_length=64), default=list, help_text="Networks; none means anywhere."
    )
    made_with = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="+", help_text="It ends with that token."
    )
    created_by = models.CharField(max_length=300, default="")
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="token_has_a_holder",
                condition=models.Q(bsp__isnull=False) | models.Q(user__isnull=False),
            )
        ]

    @property
    def status(self) -> str:
        if self.revoked_at is not None:
            return "revoked"
        return "expired" if self.expires_at <= timezone.now() else "live"

    def as_actor(self) -> Actor:
        read_only = self.scope == self.Scope.READ
        if self.user is not None:
            person = self.user.as_actor()
            name = f"{person.name} (token {self.name})"
            return Actor(name, person.roles, person.bsp_id, person.user_id, self.pk, read_only)
        role = Role.VIEWER if read_only else Role.TRADER
        return Actor(f"token {self.name}", frozenset({role}), self.bsp_id, None, self.pk, read_only)
