"""The built-in models. Each learns the state that its local twin would."""

from collections.abc import Callable

from ..mailbox import Json
from .mlp import fit_mlp
from .model import FittedModel, TrainingSet
from .perceptron import fit_perceptron

MODELS: dict[str, Callable[[TrainingSet, Json], FittedModel]] = {
    "mlp": fit_mlp,
    "perceptron": fit_perceptron,
}
