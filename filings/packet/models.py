"""The packets that this site has been asked for."""

from django.db import models

from core.files import StoredFile
from core.jobs import Job
from filings.models import Filing, Version

PACKET_ISSUED = "packet_issued"


class Packet(models.Model):
    filing = models.ForeignKey(Filing, models.PROTECT, related_name="packets")
    # None for a draft.
    version = models.ForeignKey(Version, models.PROTECT, null=True, related_name="packets")
    # A hash of all that it shows. Cleared if its file is found damaged, so that another is made.
    key = models.CharField(max_length=64, null=True)  # noqa: DJ001
    # For a version, the number of the last decision shown.
    last_event = models.PositiveIntegerField(default=0)
    # For a draft, its content as asked for, until the file is made.
    draft = models.JSONField(null=True)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["filing", "key"], name="one_packet_a_key")]

    def __str__(self) -> str:
        return f"Packet {self.pk} of {self.version or self.filing}"
