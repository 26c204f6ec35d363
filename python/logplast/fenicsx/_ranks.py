"""An error on one rank must not leave the others waiting."""

from collections.abc import Iterator
from contextlib import contextmanager

from mpi4py import MPI


@contextmanager
def together(comm: MPI.Comm) -> Iterator[None]:
    """If the body raises on any rank, it raises on all. The body itself must not communicate."""
    own = None
    try:
        yield
    except Exception as error:  # noqa: BLE001
        own = error
    if comm.allreduce(own is not None, MPI.LOR):
        errors = [error for error in comm.allgather(own) if error is not None]
        # A cutback must not hide a real error, and all ranks must take the same way.
        raise min(errors, key=lambda error: isinstance(error, ArithmeticError))
