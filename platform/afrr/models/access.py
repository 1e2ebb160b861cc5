import uuid

from django.contrib.auth.models import AbstractUser
from django.contrib.postgres.fields import ArrayField
from django.db import models

from afrr.actors import BSP_READERS, ELIA_STAFF, Actor, Role
from afrr.models.parties import Bsp


class User(AbstractUser):
    """A person at one BSP, or with no BSP at Elia."""

    bsp = models.ForeignKey(Bsp, models.PROTECT, null=True, related_name="users")
    roles = ArrayField(models.CharField(max_length=32), default=list)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="roles_fit_the_party",
                condition=models.Q(bsp=None, roles__contained_by=sorted(map(str, ELIA_STAFF)))
                | models.Q(bsp__isnull=False, roles__contained_by=sorted(map(str, BSP_READERS))),
            )
        ]

    def as_actor(self) -> Actor:
        return Actor(self.username, frozenset(map(Role, self.roles)), self.bsp_id, self.pk)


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

    def as_actor(self) -> Actor:
        read_only = self.scope == self.Scope.READ
        if self.user is not None:
            person = self.user.as_actor()
            name = f"{person.name} (token {self.name})"
            return Actor(name, person.roles, person.bsp_id, person.user_id, self.pk, read_only)
        role = Role.VIEWER if read_only else Role.TRADER
        return Actor(f"token {self.name}", frozenset({role}), self.bsp_id, None, self.pk, read_only)
