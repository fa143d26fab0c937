"""On two worker processes on the loopback interface."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import zeroset

CURVE = "y^2 = x^3 - x + 1/3"
FRAME = {"window": (-2, "7/3", -2, 2), "size": (700, 1100)}
HANG = 120


@pytest.fixture(scope="module")
def client():
    # No dashboard, and the servers that are left take free ports on the loopback interface.
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def single_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("single")
    arguments = ["plot", CURVE, "--window=-2,7/3,-2,2", "--size=700x1100", "-o", "a.dzi"]
    subprocess.run([sys.executable, "-m", "zeroset", *arguments], cwd=folder, check=True)
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def processes(client):
    client.wait_for_workers(2, timeout=HANG)
    return set(client.run(os.getpid).values())


def test_the_array_is_lazy_and_has_a_deterministic_name():
    def name(relation=lambda x, y: np.sin(x) - y, **options):
        return zeroset.dask.draw(relation, **{"size": 10**6, "chunks": 10**5, **options}).name

    assert name() == name(lambda u, v: np.sin(u) - v)
    assert len({name(), name("y = x"), name(size=10**5), name(chunks=(10**5, -1)), name(window=(0, 1, 0, 1))}) == 5
    script = (
        "import numpy, zeroset; print(zeroset.dask.draw(lambda x, y: numpy.sin(x) - y, size=10**6, chunks=10**5).name)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == name()
    with pytest.raises(ValueError, match="surface"):
        name("z = x")


@pytest.mark.parametrize("relation", [CURVE, lambda x, y: np.sin(3 * x) > y, np.array([[0.5, 1], [1, 3]])])
def test_the_array_equals_a_single_run(client, relation):
    array = zeroset.dask.draw(relation, chunks=(500, 333), **FRAME)
    assert (array.dtype, array.numblocks) == (np.uint8, (3, 3))
    assert np.array_equal(array.compute(), zeroset.draw(relation, **FRAME))


def test_the_array_survives_a_killed_worker(client, tmp_path):
    class KillOnce(WorkerPlugin):
        """Kills the first worker that starts its fourth chunk. Its three results die with it."""

        started = 0

        def transition(self, key, start, finish, **_):
            self.started += finish == "executing" and "zeroset-draw" in str(key)
            if self.started == 4:
                with contextlib.suppress(FileExistsError):
                    (tmp_path / "killed").touch(exist_ok=False)
                    os.kill(os.getpid(), signal.SIGKILL)

    before = processes(client)
    client.register_plugin(KillOnce(), name="kill")
    pixels = zeroset.dask.draw(CURVE, chunks=200, **FRAME).compute()
    assert len(before - processes(client)) == 1
    client.unregister_worker_plugin("kill")
    assert np.array_equal(pixels, zeroset.draw(CURVE, **FRAME))


def test_the_pyramid_equals_a_single_run_and_resumes(client, single_run, tmp_path):
    with pytest.raises(TimeoutError, match="resume"):
        zeroset.dask.pyramid(CURVE, tmp_path / "a.dzi", client=client, shards=2, timeout=0, **FRAME)
    assert not (tmp_path / "a.dzi").exists()
    assert zeroset.dask.pyramid(CURVE, tmp_path / "a.dzi", client=client, **FRAME) == tmp_path / "a.dzi"
    assert contents(tmp_path) == contents(single_run)

    kept = tmp_path / "a_files/0/0_0.png"
    written = kept.stat().st_ino
    for lost in [tmp_path / "a.dzi", tmp_path / "a_files/done/11_256", *tmp_path.glob("a_files/11/*_1.png")]:
        lost.unlink()
    zeroset.dask.pyramid(CURVE, tmp_path / "a.dzi", shards=3, **FRAME)
    assert contents(tmp_path) == contents(single_run) and kept.stat().st_ino == written
    with pytest.raises(ValueError, match="another drawing"):
        zeroset.dask.pyramid("y = x", tmp_path / "a.dzi", client=client, shards=1, **FRAME)


def has_open(process, path):
    with contextlib.suppress(FileNotFoundError):
        return any(os.readlink(link) == str(path) for link in Path(f"/proc/{process}/fd").iterdir())


def test_the_pyramid_survives_a_worker_killed_inside_a_tile(client, single_run, tmp_path):
    # One tile's temporary file is a full pipe, so the worker that writes it stays there until it is killed.
    (tmp_path / "a_files/11").mkdir(parents=True)
    shutil.copy(single_run / "a_files/job.json", tmp_path / "a_files")
    (tmp_path / "a_files/.zeroset-1-1").write_text("half a record")
    trap = tmp_path / "a_files/11" / min(single_run.glob("a_files/11/*_2.png")).with_suffix(".part").name
    os.mkfifo(trap)
    pipe = os.open(trap, os.O_RDWR | os.O_NONBLOCK)
    with contextlib.suppress(BlockingIOError):
        while os.write(pipe, bytes(4096)):
            pass

    workers, deadline = processes(client), time.monotonic() + HANG
    with ThreadPoolExecutor(1) as pool:
        job = pool.submit(zeroset.dask.pyramid, CURVE, tmp_path / "a.dzi", client=client, shards=4, **FRAME)
        try:
            while not (stuck := [worker for worker in workers if has_open(worker, trap)]):
                assert time.monotonic() < deadline and not job.done()
                time.sleep(0.01)
            assert not (tmp_path / "a.dzi").exists()
            trap.unlink()
            trap.write_bytes(b"\x89PNG half a tile" * 1000)
            os.kill(stuck[0], signal.SIGKILL)
        finally:
            os.close(pipe)
        job.result(HANG)
    assert contents(tmp_path) == contents(single_run)
