"""Runs work on the other core. The engines release the interpreter's lock while they compute."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")


def in_background(work: Callable[[], T]) -> "Future[T]":
    """Start ``work`` in a thread, and return its future.

    Unlike an executor's thread, this one does not hold up the exit after Ctrl-C.
    """
    future: Future[T] = Future()

    def run() -> None:
        try:
            result = work()
            _return_freed_memory()
            future.set_result(result)
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _return_freed_memory() -> None:
    """Ask glibc to give freed memory back to the system. Do nothing on other platforms.

    It would keep what an engine has freed: hundreds of megabytes that Python cannot reuse.
    """
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
