"""Fails unless two results agree: fields by the accuracy contract, and tables of names and values to nine digits."""

import sys
from pathlib import Path

import numpy
from numpy.typing import NDArray

# In standard deviations of the field.
MOST_RMS = 1e-4
MOST_AT_WORST = 1e-3


def field_of(path: Path) -> NDArray[numpy.float64]:
    """A .npy file, or the chunks of a store's array, which are plain float32."""
    if path.suffix == ".npy":
        return numpy.load(path).astype(float)
    chunks = sorted((path / "field").glob("[0-9]*"))
    return numpy.concatenate([numpy.fromfile(chunk, "<f4") for chunk in chunks]).astype(float)


def table_of(path: Path) -> dict[str, float]:
    rows = (line.split(",") for line in path.read_text().splitlines()[1:])
    return {name: float(value) for name, value in rows}


def compare_fields(found: Path, expected: Path) -> None:
    values = field_of(found)
    reference = field_of(expected)
    assert values.shape == reference.shape
    errors = abs(values - reference) / reference.std()
    rms = numpy.sqrt((errors**2).mean())
    print(f"{found.name} differs by {rms:.1e} sd RMS, and {errors.max():.1e} at worst.")
    assert rms < MOST_RMS and errors.max() < MOST_AT_WORST


def compare_tables(found: Path, expected: Path) -> None:
    values = table_of(found)
    reference = table_of(expected)
    assert reference and values.keys() == reference.keys()
    numpy.testing.assert_allclose(list(values.values()), list(reference.values()), rtol=1e-9, equal_nan=False)


if __name__ == "__main__":
    first, second = (Path(argument) for argument in sys.argv[1:])
    compare = compare_fields if first.suffix in (".npy", ".zarr") else compare_tables
    compare(first, second)
