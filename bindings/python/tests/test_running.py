"""Time limits, signals, threads, forks, and the command. No test waits on a clock, but for a hang."""

import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import zeroset

HANG = 60
COMMAND = str(Path(sys.executable).with_name("zeroset"))

# Each would take far longer than any test.
ENDLESS_DRAWING = "sin(10^5 x y) = cos(10^5 (x + y^2))"
ENDLESS_CURVE = " + ".join(f"{(7 * i + j * j) % 97 - 48}*x^{i}*y^{j}" for i in range(150) for j in range(150 - i))


def test_a_timeout_leaves_a_sound_drawing():
    with pytest.warns(zeroset.IncompleteWarning, match="timed out"):
        drawing = zeroset.draw("x = y", timeout=0, size=8)
    assert drawing.timed_out and drawing.undecided == 64


@pytest.mark.parametrize(
    "call",
    [
        lambda: zeroset.analyze(ENDLESS_CURVE, timeout=0.1),
        lambda: zeroset.trace(ENDLESS_DRAWING, size=2**16, timeout=0.1),
        lambda: zeroset.intersect("x^2 + y^2 = 1", "y = sin(x)", timeout=0),
        lambda: zeroset.draw(lambda x, y: (3 * x + 5 * y + 7) ** 1000 + (2 * x - y) ** 1000 - 1, size=1, timeout=0),
        lambda: zeroset.mesh("x y z = 1", timeout=0),
        lambda: zeroset.picture("x y z = 1", timeout=0),
    ],
)
def test_work_with_no_partial_result_times_out(call):
    with pytest.raises(TimeoutError):
        call()


@pytest.mark.parametrize(
    ("native", "call"),
    [
        ("draw", lambda: zeroset.draw(ENDLESS_DRAWING, size=2**16)),
        ("analyze", lambda: zeroset.analyze(ENDLESS_CURVE)),
        ("parse", lambda: zeroset.draw("(3x + 5y + 7)^1000 + (2x - y + 11)^1000 = 1")),
    ],
)
def test_ctrl_c_ends_a_call_that_has_released_the_gil(native, call):
    """The thread that sends the signal can run only while the native call does not hold the GIL."""
    entered, target = threading.Event(), getattr(zeroset._native, native)
    sender = threading.Thread(target=lambda: entered.wait(HANG) and os.kill(os.getpid(), signal.SIGINT))
    raised_in = []

    def watch(frame, event, function):
        if event == "c_call" and function is target:
            entered.set()
        elif event == "c_exception":
            raised_in.append(function)

    interval = sys.getswitchinterval()
    sender.start()
    sys.setswitchinterval(HANG)
    sys.setprofile(watch)
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        sys.setprofile(None)
        sys.setswitchinterval(interval)
        sender.join()
    assert target in raised_in
    assert zeroset.draw("x = 1/3", size=4).black == 4


def test_threads_and_backends_agree():
    settings = [{"threads": 1}, {"threads": 3}, {"backend": "cpu"}, {"effort": 2}] * 3
    with ThreadPoolExecutor(4) as pool:
        drawings = list(pool.map(lambda options: zeroset.draw("y^2 = x^3 - x", size=64, **options), settings))
    assert all(np.array_equal(drawing, drawings[0]) for drawing in drawings)


def test_a_gpu_agrees_or_is_missed():
    """In a process of its own, which must also end cleanly."""
    script = """
import numpy, zeroset
assert numpy.array_equal(*(zeroset.draw("y^2 = x^3 - x", backend=backend) for backend in ["gpu", "cpu"]))
"""
    adapters = json.loads(subprocess.check_output([COMMAND, "devices", "--json"]))["adapters"]
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=HANG)
    if any(adapter["passed"] for adapter in adapters):
        assert done.returncode == 0, done.stderr
    else:
        assert "RuntimeError: no usable GPU" in done.stderr


def test_a_forked_child_draws_and_exits():
    script = """
import os, sys, numpy, zeroset
def pixels(): return numpy.asarray(zeroset.draw("y = sin(3x)", size=64))
expected = pixels()
if os.fork() == 0:
    sys.exit(0 if (pixels() == expected).all() and zeroset.analyze("x y = 1").components == 2 else 1)
sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=HANG)


def test_importing_needs_only_numpy():
    script = "import sys, zeroset; zeroset.draw(lambda x, y: x - y, size=4); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "zeroset.dask" in modules
    assert not {"sympy", "scipy", "matplotlib", "dask", "typing_extensions"} & set(modules)


@pytest.mark.parametrize("command", [[COMMAND], [sys.executable, "-m", "zeroset"]])
def test_the_command_and_its_exit_codes(command, tmp_path):
    def run(*arguments):
        # Without this variable the native command would start itself again.
        environment = {name: value for name, value in os.environ.items() if name != "XDG_RUNTIME_DIR"}
        return subprocess.run([*command, *arguments], capture_output=True, text=True, cwd=tmp_path, env=environment)

    assert run("--version").stdout == f"zeroset {zeroset.__version__}\n"
    assert json.loads(run("analyze", "x y = 1", "--json").stdout)["components"] == 2
    assert "adapters" in json.loads(run("devices", "--json").stdout)
    assert run("plot", "y = sine(x)").returncode == run("--nonsense").returncode == 2
    assert run("plot", "y = x", "-o", "missing/a.png").returncode == 1


def test_the_command_with_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([COMMAND, "analyze", "x y = 1"], stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == 1 and "cannot write to standard output" in done.stderr


def test_ctrl_c_ends_the_command(tmp_path):
    os.mkfifo(tmp_path / "source")
    process = subprocess.Popen([COMMAND, "plot", "@source"], cwd=tmp_path, stderr=subprocess.PIPE)
    # This returns once the command reads, by when it has its handler.
    with open(tmp_path / "source", "w"):
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=HANG)[1] == b"" and process.returncode == 130
