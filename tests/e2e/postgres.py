"""A private PostgreSQL cluster in a temporary folder, reached by a socket there. It needs only the binaries.

Run as a program, it prints a database's URL and serves until its standard output is closed.
"""
import contextlib
import glob
import os
import pathlib
import pwd
import select
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import urllib.parse
from collections.abc import Iterator
from typing import Any

# Each time that a job ends or gets a result, as the database itself saw it.
AUDIT = """
SET search_path = depotwise;
CREATE TABLE audit (what text, job bigint);
CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  INSERT INTO audit VALUES (TG_NAME, (to_jsonb(NEW) ->> TG_ARGV[0])::bigint); RETURN NULL; END $$;
CREATE TRIGGER result AFTER INSERT OR UPDATE ON documents FOR EACH ROW WHEN (NEW.name = 'result')
  EXECUTE FUNCTION note('job');
CREATE TRIGGER ending AFTER UPDATE ON jobs FOR EACH ROW WHEN (NEW.finished_at IS NOT NULL)
  EXECUTE FUNCTION note('number');
"""


def binaries() -> pathlib.Path:
    found = sorted(glob.glob("/usr/lib/postgresql/*/bin/initdb")) or [shutil.which("initdb") or ""]
    assert found[-1], "PostgreSQL is not installed: run ./dev test"
    return pathlib.Path(found[-1]).resolve().parent


class Cluster:
    """With `durable`, commits wait for the disk, as they do in production."""

    def __init__(self, durable: bool = False, standby_of: "Cluster | None" = None) -> None:
        self.bin = binaries()
        self.folder = pathlib.Path(tempfile.mkdtemp(prefix="depotwise-pg-", dir="/tmp"))
        self.durable = durable
        self.databases = 0
        self.as_owner: dict[str, Any] = {"cwd": self.folder, "env": {"LC_ALL": "C"}}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            os.chown(self.folder, nobody.pw_uid, nobody.pw_gid)
            self.as_owner |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        create = [self.bin / "initdb", "--auth=trust", "--username=depotwise", "--encoding=UTF8"]
        if standby_of:
            create = [self.bin / "pg_basebackup", "--write-recovery-conf", "--checkpoint=fast",
                      "--dbname", standby_of.url("postgres")]
        subprocess.run([*create, "--no-sync", "-D", "data"], check=True, stdout=subprocess.DEVNULL,
                       **self.as_owner)
        self.start()

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        shutil.rmtree(self.folder)

    def start(self) -> None:
        with open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen(
                [self.bin / "postgres", "-D", "data", "-k", self.folder, "-c", "listen_addresses=",
                 "-c", f"fsync={self.durable}"], stdout=log, stderr=log, **self.as_owner)
        while subprocess.run([self.bin / "pg_isready", "--quiet", "-d", self.url("postgres")]).returncode:
            assert self.process.poll() is None, (self.folder / "log").read_text()
            time.sleep(0.05)

    def stop(self) -> None:
        """Without a checkpoint, so the next start has to recover as from a crash."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def kill(self) -> None:
        """Every process at once, with no chance to tidy up."""
        members = self.halt_postmaster()
        for member in members:
            os.kill(member, signal.SIGKILL)
        # They hold its shared memory, which would stop the next start.
        while any(pathlib.Path(f"/proc/{member}/maps").read_bytes() for member in members):
            time.sleep(0.005)
        self.process.kill()
        self.process.wait()

    def halt_postmaster(self) -> list[int]:
        """Returns its children, which can then neither multiply nor be reaped."""
        pid = self.process.pid
        os.kill(pid, signal.SIGSTOP)
        os.waitid(os.P_PID, pid, os.WSTOPPED)
        return list(map(int, pathlib.Path(f"/proc/{pid}/task/{pid}/children").read_text().split()))

    @contextlib.contextmanager
    def frozen(self) -> Iterator[None]:
        """Connections stay open and nothing answers, as when a network drops packets."""
        members = self.halt_postmaster()
        try:
            for member in members:
                os.kill(member, signal.SIGSTOP)
            yield
        finally:
            for member in [*members, self.process.pid]:
                os.kill(member, signal.SIGCONT)

    def url(self, database: str) -> str:
        return f"postgresql://depotwise@{urllib.parse.quote(str(self.folder), safe='')}:5432/{database}"

    def new_database(self) -> str:
        """Returns its URL."""
        self.databases += 1
        self.sql(self.url("postgres"), f"CREATE DATABASE store{self.databases}")
        return self.url(f"store{self.databases}")

    def new_owner(self, url: str, options: str = "") -> tuple[str, str]:
        """Gives the database to a user who is no superuser. Returns that user's name and URL."""
        name = url.rsplit("/", 1)[1]
        self.sql(url, f"CREATE ROLE {name} LOGIN {options}; ALTER DATABASE {name} OWNER TO {name}")
        return name, url.replace("depotwise@", f"{name}@")

    def sql(self, url: str, statements: str) -> str:
        command = [str(self.bin / "psql"), "-XqAt", "-v", "ON_ERROR_STOP=1", url]
        return subprocess.run(command, input=statements, text=True, check=True,
                              stdout=subprocess.PIPE).stdout.strip()


if __name__ == "__main__":
    with Cluster() as cluster:
        print(cluster.url("postgres"), flush=True)
        closing = select.poll()
        closing.register(sys.stdout, select.POLLERR)
        closing.poll()
