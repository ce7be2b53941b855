"""The models' matrices are small: more threads only wait, and for long if a core is busy."""

from contextlib import AbstractContextManager

from threadpoolctl import threadpool_limits


def one_blas_thread() -> AbstractContextManager[object]:
    limits: AbstractContextManager[object] = threadpool_limits(1, user_api="blas")
    return limits
