"""Parses the bodies, which each route reads itself."""

from typing import TypeVar

from pydantic import BaseModel

from fluxledger_calculation.accounting.collector import collector_paused
from fluxledger_kit.bodies import parsing

M = TypeVar("M", bound=BaseModel)


def parsed(model: type[M], content: bytes) -> M:
    with parsing(content), collector_paused():
        return model.model_validate_json(content)
