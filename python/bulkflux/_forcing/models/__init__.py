"""The forcing files of ocean models. A model is one module here, and a name in this list."""

from importlib import import_module
from typing import TYPE_CHECKING

from bulkflux._base.errors import choose

if TYPE_CHECKING:
    from bulkflux._forcing.models.records import Model

MODELS = ("roms", "mitgcm", "nemo", "mom6", "gotm", "mricom")


def model_named(name: str) -> "Model":
    choose("model", name, MODELS)
    model: Model = import_module(f"{__name__}.{name}").MODEL
    return model
