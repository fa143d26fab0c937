"""Another extension may change a thread's mode of floating point, on which the proofs rest."""

import contextlib
import ctypes
import ctypes.util
import platform
import sys

import pytest

import zeroset

LIBM = ctypes.CDLL(ctypes.util.find_library("m"))
IS_X86 = platform.machine() == "x86_64"

# From <fenv.h>, for x86-64 and for ARM.
UPWARD = 0x800 if IS_X86 else 0x400000
CONTROL_WORD, FLUSH_TO_ZERO = (7, 0x8040) if IS_X86 else (0, 1 << 24)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the layout of fenv_t is that of Linux")


def environment():
    words = (ctypes.c_uint32 * 8)()
    assert LIBM.fegetenv(words) == 0
    return words


def round_upward():
    assert LIBM.fesetround(UPWARD) == 0


def flush_subnormals():
    words = environment()
    words[CONTROL_WORD] |= FLUSH_TO_ZERO
    assert LIBM.fesetenv(words) == 0


@contextlib.contextmanager
def changed_by(change):
    before = environment()
    try:
        change()
        yield
    finally:
        LIBM.fesetenv(before)


@pytest.mark.parametrize(("change", "cause"), [(round_upward, "round to nearest"), (flush_subnormals, "subnormals")])
def test_no_thread_starts_in_another_mode(change, cause):
    zeroset._jobs._renderer.cache_clear()
    with changed_by(change), pytest.raises(ValueError, match=cause):
        zeroset.draw("x = y", size=3)
    assert zeroset.draw("x = y", size=3).black == 7
    # The threads that have started keep their own mode.
    with changed_by(change):
        assert zeroset.draw("x = y", size=3).black == 7
