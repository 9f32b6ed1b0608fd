"""Runs Python on the other core. A thread cannot, but a forked process has the data at no cost."""

import os
import pickle
import signal
import sys
import threading
import warnings
import weakref
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import IO, NoReturn, TypeVar

T = TypeVar("T")

_SET_SIGNAL_ON_PARENTS_DEATH = 1


def can_fork() -> bool:
    """Return whether this is Linux with a second core for a child process to run on.

    Only the main thread forks. Any other, such as a server's, has siblings that may hold a lock.
    """
    if threading.current_thread() is not threading.main_thread():
        return False
    return sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1


def in_another_process(work: Callable[[], T]) -> Callable[[], T]:
    """Start ``work`` in a forked process, and return a function that waits for its result.

    Whatever ``work`` changes is lost with that process. If no process can be forked, or it fails
    for any reason, the returned function does the work itself.
    """
    if not can_fork():
        return cache(work)
    try:
        answer = os.fdopen(os.memfd_create("gmn"), "w+b")
        with warnings.catch_warnings(action="ignore"):  # About the progress display's thread.
            child = os.fork()
    except (AttributeError, OSError):
        return cache(work)
    if not child:
        _work_and_leave(work, answer)

    @cache
    def result() -> T:
        """Wait for the child and return its result, or do the work here if it gave none."""
        with suppress(ChildProcessError):
            os.waitpid(child, 0)
        abandon.detach()
        with answer, suppress(EOFError, pickle.UnpicklingError):
            answer.seek(0)
            return pickle.load(answer)  # type: ignore[no-any-return]
        return work()

    abandon = weakref.finalize(result, _stop, child, answer)
    return result


def _work_and_leave(work: Callable[[], object], answer: IO[bytes]) -> NoReturn:
    """Do the work in the child, pickle the result into ``answer``, and end the process."""
    try:
        import ctypes

        ctypes.CDLL(None).prctl(_SET_SIGNAL_ON_PARENTS_DEATH, signal.SIGKILL)
        pickle.dump(work(), answer, pickle.HIGHEST_PROTOCOL)
        answer.flush()
    finally:
        os._exit(0)  # The parent's files and exit handlers are not the child's to touch.


def _stop(child: int, answer: IO[bytes]) -> None:
    """Kill the child process if it is still running, since nobody wants its result."""
    answer.close()
    with suppress(ChildProcessError):
        if os.waitpid(child, os.WNOHANG) == (0, 0):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
