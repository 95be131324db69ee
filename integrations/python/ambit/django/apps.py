from django.apps import AppConfig

from .conf import client


class AmbitConfig(AppConfig):  # type: ignore[misc]
    name = "ambit.django"
    label = "ambit"

    def ready(self) -> None:
        """Stops the start-up if the settings are wrong. It calls no server."""
        client()
