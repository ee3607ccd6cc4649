"""Prints SciPy's median seconds for one case. Set-up is not counted."""

import statistics
import sys
import timeit
from typing import Callable

import numpy as np
from scipy import fft, linalg

WORKERS = 2


def circulant(side: int, dimension: int, correlation: Callable[[np.ndarray], np.ndarray]) -> float:
    """Float32 circulant embedding. One complex transform gives two fields."""
    lags = np.minimum(np.arange(2 * side), 2 * side - np.arange(2 * side)).astype(np.float32)
    distance = np.sqrt(sum(axis**2 for axis in np.meshgrid(*[lags] * dimension, sparse=True)))
    root = np.sqrt(np.maximum(fft.fftn(correlation(distance)).real, 0) / distance.size).astype(np.float32)
    random = np.random.Generator(np.random.SFC64(1))

    def two_fields() -> None:
        noise = random.standard_normal(2 * root.size, np.float32).view(np.complex64).reshape(root.shape)
        noise *= root
        fft.fftn(noise, workers=WORKERS, overwrite_x=True)[(slice(side),) * dimension].copy()

    return median(two_fields) / 2


def cholesky(size: int) -> float:
    points = np.random.default_rng(1).random(size)
    matrix = np.asfortranarray(np.exp(-abs(points[:, None] - points)) + 0.1 * np.eye(size))
    copies = [matrix.copy(order="F") for _ in range(6)]
    return median(lambda: linalg.lapack.dpotrf(copies.pop(), lower=1, clean=0, overwrite_a=1))


def median(work: Callable[[], object]) -> float:
    return statistics.median(timeit.repeat(work, number=1, repeat=6)[1:])


CASES: dict[str, Callable[[], float]] = {
    "plane": lambda: circulant(1024, 2, lambda h: (1 + h / 25) * np.exp(-h / 25)),
    "volume": lambda: circulant(128, 3, lambda h: np.exp(-h / 5)),
    "cholesky": lambda: cholesky(2500),
}
print(CASES[sys.argv[1]]())
