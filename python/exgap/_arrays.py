"""Users' arrays on their way into the library, and the library's on their way out."""

import ctypes
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Vector: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Matrix: TypeAlias = "ArrayLike | sparse.sparray | sparse.spmatrix"
Scalar = TypeVar("Scalar", np.float64, np.int64, np.int8)


def as_floats(name: str, values: Any) -> Vector:
    try:
        array = np.asarray(values.toarray() if sparse.issparse(values) else values)
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        return np.asarray(array, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}") from error


def as_vector(name: str, values: Any, size: int | None = None) -> Vector:
    """A single row or column counts as a vector."""
    vector = np.atleast_1d(as_floats(name, values).squeeze())
    if vector.ndim != 1:
        raise ValueError(f"{name} must be a vector, not of shape {vector.shape}")
    if size is not None and len(vector) != size:
        raise ValueError(f"{name} must have length {size}, not {len(vector)}")
    return vector


def as_filled(name: str, values: Any, size: int) -> Vector:
    """As as_vector, but a scalar stands for every entry."""
    array = as_floats(name, values)
    return np.full(size, array) if array.ndim == 0 else as_vector(name, array, size)


def as_indices(name: str, values: Any) -> Indices:
    indices = np.asarray(values)
    if indices.ndim > 1 or (indices.size and indices.dtype.kind not in "iu"):
        raise ValueError(f"{name} must be an integer or a list of integers")
    return np.ascontiguousarray(indices, np.int64)


def as_matrix(name: str, values: Any) -> Any:
    """A dense array of doubles, or the sparse one as it is."""
    matrix = values if sparse.issparse(values) else as_floats(name, values)
    if matrix.dtype.kind == "c":
        raise ValueError(f"{name} must hold real numbers: they are complex")
    if matrix.ndim != 2:
        raise ValueError(f"{name} must have two dimensions, not {matrix.ndim}")
    return matrix


def compressed_arrays(matrix: Any) -> tuple[Indices, Indices, Vector]:
    """The starts, indices and values of a CSC or CSR matrix, in the library's types."""
    return (
        np.ascontiguousarray(matrix.indptr, np.int64),
        np.ascontiguousarray(matrix.indices, np.int64),
        np.ascontiguousarray(matrix.data, np.float64),
    )


def copy_out(address: int | None, size: int, dtype: type[Scalar]) -> NDArray[Scalar]:
    """Zeros for a null address."""
    array = np.zeros(size, dtype)
    if address and size:
        ctypes.memmove(ctypes.byref(ctypes.c_char.from_buffer(array.data)), address, array.nbytes)
    return array
