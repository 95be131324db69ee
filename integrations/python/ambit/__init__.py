"""The Python client of Ambit. `ambit.django` has the helpers for Django."""

from .answers import Changes, Decision, Explanation, Filter, Outcome, Sql
from .client import Client
from .errors import AmbitError, Refused, Unavailable
from .questions import PLATFORM, Entity, Question, unstored

__all__ = ["PLATFORM", "AmbitError", "Changes", "Client", "Decision", "Entity", "Explanation", "Filter", "Outcome",
           "Question", "Refused", "Sql", "Unavailable", "unstored"]
