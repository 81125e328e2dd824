"""Local clusters of separate processes, and what their workers have done."""

from contextlib import contextmanager

from distributed import Client, LocalCluster, get_task_stream

from zpx.distributed import _cluster, _product, _sources


@contextmanager
def local_client(workers=2, threads=1, **options):
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=threads,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=50,
        **options,
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


def cut_small_jobs(monkeypatch, room=None):
    """Lower the thresholds, so that small matrices are cut into many blocks."""
    monkeypatch.setattr(_product, "TASK_SECONDS", 0)
    monkeypatch.setattr(_sources, "LEAST_BLOCK_BYTES", 1)
    if room is not None:
        monkeypatch.setattr(_cluster, "WORKING_SHARE", room / (1 << 30))


@contextmanager
def tasks_of(client):
    """Give a list that is filled with the kind and the worker of each task."""
    tasks = []
    with get_task_stream(client) as stream:
        yield tasks
    tasks += [(task["key"].split("-")[1], task["worker"]) for task in stream.data]


def workers_that_ran(tasks, kind):
    return len({worker for name, worker in tasks if name == kind})
