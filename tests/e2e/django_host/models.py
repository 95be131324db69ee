from django.db import models


class Device(models.Model):
    id = models.TextField(primary_key=True)
    site = models.TextField(null=True)


class Reading(models.Model):
    device = models.ForeignKey(Device, models.CASCADE, null=True)


class Report(models.Model):
    id = models.UUIDField(primary_key=True)
    site = models.TextField()
    author = models.IntegerField(null=True)
    status = models.TextField(null=True)
    level = models.FloatField(null=True)
    urgent = models.BooleanField(null=True)
    tags = models.JSONField(null=True)
