"""High-frequency waves from Python. `solve` runs the frozenwave solver, with NumPy arrays in and out."""

from ._errors import (
    ComputationError,
    FrozenwaveError,
    FrozenwaveWarning,
    InputError,
    LimitError,
    SolverNotFoundError,
    UnsupportedError,
)
from ._result import Result, load
from ._solve import solve

__version__ = "0.1.0"

__all__ = [
    "ComputationError",
    "FrozenwaveError",
    "FrozenwaveWarning",
    "InputError",
    "LimitError",
    "Result",
    "SolverNotFoundError",
    "UnsupportedError",
    "load",
    "solve",
]
