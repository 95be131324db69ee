"""What the portal stores. A row names its device and never a site, so it follows the device when that moves."""

from django.db import models


class DeviceRow(models.Model):  # type: ignore[misc]
    device = models.TextField(db_index=True)
    time = models.DateTimeField(auto_now_add=True, db_index=True)

    class Meta:
        abstract = True


class Reading(DeviceRow):
    metric = models.TextField()
    value = models.FloatField()


class Event(DeviceRow):
    text = models.TextField()


class Update(DeviceRow):
    name = models.TextField()
    is_installed = models.BooleanField(default=False)


class Binary(models.Model):  # type: ignore[misc]
    """Ambit has the firmware's name, version and site."""

    firmware = models.TextField(primary_key=True)
    content = models.BinaryField()
