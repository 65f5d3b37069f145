"""The pieces of the Gauss-Newton method that the search's fits share. Rows are the first axis."""

import numpy as np

from zsheet.core.arrays import Floats


def nudges(count: int, size: float) -> Floats:
    """Return the changes by which slopes are measured: none, then each variable's in turn.

    Axes: variable, trial.
    """
    return size * np.eye(count, count + 1, 1)


def slopes_of(errors: Floats, size: float) -> Floats:
    """Return J by row, error and variable, from errors whose last axis is the trial of `nudges`."""
    return (errors[..., 1:] - errors[..., :1]) / size


def damped(curvature: Floats, damping: Floats | float) -> tuple[Floats, Floats]:
    """Return JᵀJ + λ, where λ is `damping` times the trace of JᵀJ; and λ."""
    ridge = damping * np.trace(curvature, axis1=1, axis2=2) + 1e-30
    return curvature + ridge[:, np.newaxis, np.newaxis] * np.eye(curvature.shape[1]), ridge


def damped_inverse(slopes: Floats, damping: Floats | float, errors: Floats | None = None) -> Floats:
    """Return (JᵀJ + λ)⁻¹ Jᵀ, which takes errors back to variables; or that times `errors`."""
    transposed = slopes.swapaxes(1, 2)
    normal, _ = damped(transposed @ slopes, damping)
    return np.asarray(
        np.linalg.solve(normal, transposed if errors is None else transposed @ errors)
    )
