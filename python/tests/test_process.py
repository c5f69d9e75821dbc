"""Signals, threads and child processes."""

import multiprocessing
import os
import pickle
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from models import cover

import exgap

pytestmark = pytest.mark.filterwarnings("ignore::exgap.ExgapWarning")

PATIENCE = 60


def covering_solver(columns, **options):
    given = cover(columns)
    problem = exgap.Problem.lp(given["c"], given["A_ub"], row_upper=given["b_ub"])
    return exgap.Solver(problem, **options)


@pytest.fixture(autouse=True)
def listen_for_ctrl_c():
    """A shell's background job starts with SIGINT ignored, and Python then leaves it so."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


@pytest.mark.parametrize("callback", [None, lambda progress: None])
def test_ctrl_c_stops_a_solve_that_can_then_go_on(callback):
    solver = covering_solver(8000, tolerance=0, time_limit=PATIENCE)
    threads, began = threading.active_count(), time.monotonic()
    timer = threading.Timer(0.2, press_ctrl_c)  # runs only if the GIL is released
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        solver.solve(callback=callback)
    timer.join()
    assert time.monotonic() - began < PATIENCE / 2
    assert threading.active_count() == threads
    assert solver.solve(tolerance=1e-2).status == "optimal"


def test_ctrl_c_stops_a_read(tmp_path):
    pipe = tmp_path / "endless.mps"
    os.mkfifo(pipe)
    lines = b"* a comment\n" * 10_000
    hung_up = threading.Event()

    def feed():
        try:
            with open(pipe, "wb", buffering=0) as stream:
                stream.write(b"NAME\nROWS\n" + lines)
                press_ctrl_c()
                for _ in range(100 * PATIENCE):
                    stream.write(lines)
                    time.sleep(0.01)
        except BrokenPipeError:
            hung_up.set()

    feeder = threading.Thread(target=feed)
    with pytest.raises(KeyboardInterrupt):
        feeder.start()
        exgap.read(pipe)
    feeder.join()
    assert hung_up.is_set()


def test_the_callback_runs_on_the_calling_thread_and_can_stop():
    threads = []
    solution = covering_solver(400).solve(
        callback=lambda _: not threads.append(threading.get_ident())
    )
    assert (solution.status, threads) == ("interrupted", [threading.get_ident()])


def test_an_error_in_the_callback_reaches_the_caller():
    solver = covering_solver(400)
    with pytest.raises(ZeroDivisionError):
        solver.solve(callback=lambda _: 1 / 0)
    solver.set_start()
    with pytest.raises(RuntimeError, match="middle of a solve"):
        solver.solve(callback=lambda _: solver.update(c=1))
    with pytest.raises(RuntimeError, match="callback"):
        solver.snapshot()
    assert solver.solve().status == "optimal"


def solve_on_two_threads(_=None):
    return covering_solver(20_000, threads=2, iteration_limit=20).solve()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")  # of other packages' threads
def test_children_forked_after_a_solve_can_solve():
    parent = solve_on_two_threads()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        children = pool.map_async(solve_on_two_threads, range(2)).get(PATIENCE)
    assert [(child.threads, child.objective) for child in children] == [(2, parent.objective)] * 2


def test_solvers_run_side_by_side():
    with ThreadPoolExecutor(3) as pool:
        objectives = set(pool.map(lambda _: covering_solver(400).solve().objective, range(6)))
    assert objectives == {covering_solver(400).solve().objective}


def test_a_solver_says_that_it_cannot_be_pickled():
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(covering_solver(40))
