"""One solve on several MPI ranks, from the command line."""
import glob
import json
import os
import re
import signal
import subprocess

import pytest

from cli import solve
from harness import PATIENCE, PROGRAM, small_network, wait_until
from mpirun import launcher, major_version
from ranks import endless_request, generated, processor_seconds, ranks_of, run_on_ranks, timeless
from solvers import is_alive

# Just large enough for its scenarios to be shared out.
NETWORK = "2 5 120 48 1 products=2"
OBJECTIVES = {
    "expected cost": {"ambiguity": {"type": "nominal"}, "risk": {"lambda": 1}},
    "CVaR under total variation": {"ambiguity": {"type": "total_variation", "radius": 0.05},
                                   "risk": {"measure": "cvar", "lambda": 0.7}},
    "semi-deviation under Wasserstein": {"ambiguity": {"type": "wasserstein", "radius": 0.2},
                                         "risk": {"measure": "semi_deviation", "lambda": 0.5}},
    "the paper's, with a recommendation": {"ambiguity": None, "risk": None},
    "variance": {"risk": {"measure": "variance"}},
    "value at risk": {"risk": {"measure": "value_at_risk"}},
}


def solve_on_ranks(ranks: int, request: dict, *flags: str, **settings: str) -> dict:
    """Open MPI's own count of messages shows that every rank took part."""
    done = run_on_ranks(ranks, request, *flags, **settings, pml="ob1,monitoring", pml_monitoring_enable="1",
                        pml_monitoring_enable_output="2")
    assert done.returncode == 0, done.stderr
    for rank in range(1, ranks):
        assert int(re.search(rf"E\t{rank}\t0\t\d+ bytes\t(\d+) msgs", done.stderr)[1]) > 1
    return json.loads(done.stdout)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_result_is_the_same_on_one_two_and_three_ranks(objective):
    request = generated(NETWORK) | OBJECTIVES[objective]
    one, two, three = (timeless(solve_on_ranks(ranks, request)) for ranks in (1, 2, 3))
    assert one["open"] and two == one and three == one


def test_a_study_over_tcp_is_that_of_one_process():
    request = generated(NETWORK) | {"analysis": {"out_of_sample": {"holdout": 0.1}}}
    assert timeless(solve_on_ranks(2, request, btl="self,tcp")) == timeless(solve(request))


def test_a_share_of_many_megabytes_arrives_whole():
    request = generated("1 120 1000 1") | {  # The lanes take several of MPI's messages, as do the rows.
        "uncertainty": {"generate": {"count": 300, "demand_cv": 0.2}}, "plan": {"open": ["D1"]}}
    assert timeless(solve_on_ranks(2, request)) == timeless(solve(request))


def test_a_bad_request_is_refused_once():
    done = run_on_ranks(2, small_network() | {"caution": "some"})
    assert done.returncode == 2 and done.stderr.count("error: /caution") == 1


def test_ranks_with_different_requests_are_refused():
    done = subprocess.run(
        [*launcher(2), "sh", "-c", 'exec "$0" solve "$OMPI_COMM_WORLD_RANK.json"', PROGRAM],
        stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 1 and 'rank 1 has "1.json"' in done.stderr


def test_standard_input_is_read_unless_the_launcher_could_garble_it():
    done = subprocess.run([*launcher(2), PROGRAM, "solve", "-", "--json"], input=json.dumps(small_network()),
                          capture_output=True, text=True, timeout=PATIENCE)
    if major_version() == 5:
        assert done.returncode != 0 and "give the request as a file" in done.stderr
    else:
        assert json.loads(done.stdout)["objective"] == 30


def test_a_time_limit_ends_every_rank_with_a_plan():
    result = solve_on_ranks(2, endless_request(seconds=1))
    assert result["stop_reason"] == "time_limit" and result["open"]


@pytest.fixture
def endless_run(tmp_path):
    """mpirun and its three ranks, once the last of them has done some work."""
    pipe = tmp_path / "request.json"
    os.mkfifo(pipe)
    with subprocess.Popen([*launcher(3), PROGRAM, "solve", pipe, "--json"], text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as mpirun:
        try:
            ranks = wait_until(lambda: len(found := ranks_of(mpirun.pid)) == 3 and found, "three ranks")
            # Rank 0 opens its request once every rank has started.
            subprocess.run(["tee", pipe], input=json.dumps(endless_request()), text=True,
                           stdout=subprocess.DEVNULL, timeout=PATIENCE)
            idle = processor_seconds(ranks[2])
            wait_until(lambda: processor_seconds(ranks[2]) > idle + 0.4, "rank 2 to work")
            yield mpirun, ranks
        finally:
            mpirun.terminate()


def test_a_lost_rank_ends_the_solve(endless_run):
    mpirun, ranks = endless_run
    os.kill(ranks[1], signal.SIGKILL)
    output, errors = mpirun.communicate(timeout=PATIENCE)
    assert mpirun.returncode != 0 and "rank 1" in output + errors
    wait_until(lambda: not any(map(is_alive, ranks.values())), "the other ranks to end")


def test_an_interrupt_of_every_rank_gives_the_best_plan_so_far(endless_run):
    mpirun, ranks = endless_run
    for pid in ranks.values():
        os.kill(pid, signal.SIGINT)
    result = json.loads(mpirun.communicate(timeout=PATIENCE)[0])
    assert mpirun.returncode == 0 and result["stop_reason"] == "cancelled" and result["open"]


@pytest.mark.skipif(bool(glob.glob("/sys/class/infiniband/*")), reason="this machine has a fabric")
def test_ranks_do_not_wait_for_a_fabric_that_is_not_there(monkeypatch):
    monkeypatch.setenv("LD_DEBUG", "files")
    done = run_on_ranks(2, small_network())
    assert done.returncode == 0 and "libmpi" in done.stderr and "mca_mtl_psm" not in done.stderr


def test_a_solve_alone_loads_no_mpi():
    done = subprocess.run([PROGRAM, "solve", "-"], input=json.dumps(small_network()), capture_output=True,
                          text=True, env=os.environ | {"LD_DEBUG": "files"})
    assert done.returncode == 0 and "libClp" in done.stderr and "libmpi" not in done.stderr
