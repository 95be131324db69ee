"""What people type, and its limits."""

from typing import Any

from django import forms

MAX_FIRMWARE_BYTES = 1 << 20
BAD_FILE = "Choose a file of 1 byte to 1 MiB."


def within_limit(file: Any) -> None:
    if file.size > MAX_FIRMWARE_BYTES:
        raise forms.ValidationError(BAD_FILE)


class UploadForm(forms.Form):  # type: ignore[misc]
    name = forms.CharField(max_length=80)
    version = forms.CharField(max_length=40)
    file = forms.FileField(validators=[within_limit], error_messages={"required": BAD_FILE, "empty": BAD_FILE})


class DataFilter(forms.Form):  # type: ignore[misc]
    device = forms.CharField(max_length=1024, required=False, strip=False)
    metric = forms.CharField(max_length=1024, required=False, strip=False)
    minutes = forms.IntegerField(min_value=1, max_value=60, required=False)
