"""Fixtures that run the real program: `program`, `server`, `start_server` and `small_request`."""
import pathlib

import pytest

from harness import PROGRAM, Server, small_network
from postgres import Cluster


@pytest.fixture(scope="session")
def program() -> pathlib.Path:
    assert PROGRAM.exists(), f"{PROGRAM} is not built"
    return PROGRAM


@pytest.fixture(scope="session")
def server(program, tmp_path_factory):
    """One server with default settings, shared by every test that needs nothing else."""
    shared = Server(tmp_path_factory.mktemp("server")).start()
    yield shared
    shared.close()


@pytest.fixture
def start_server(program, tmp_path):
    """start_server(*flags, config="TOML text", env={...}, store=...): a server of the test's own."""
    servers = []

    def start(*flags, **options) -> Server:
        folder = tmp_path / f"server{len(servers)}"
        folder.mkdir()
        servers.append(Server(folder, *flags, **options))
        return servers[-1].start()

    yield start
    for each in servers:
        each.close()


@pytest.fixture
def small_request() -> dict:
    return small_network()


@pytest.fixture(scope="session")
def cluster():
    with Cluster() as private:
        yield private


@pytest.fixture
def database(cluster) -> str:
    """The URL of an empty PostgreSQL database."""
    return cluster.new_database()
