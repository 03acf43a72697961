"""Open MPI's launcher, kept to this machine."""
import functools
import os
import subprocess

LOOPBACK = {"btl": "self,vader", "btl_tcp_if_include": "lo", "odls_base_sigkill_timeout": "0"}
# Version 5 refuses these. It contacts no other machine unless it is given a host.
LOOPBACK_BEFORE_5 = {"oob_tcp_if_include": "lo", "plm": "isolated"}


@functools.cache
def major_version() -> int:
    first_line = subprocess.check_output(["mpirun", "--version"], text=True).splitlines()[0]
    return int(first_line.split()[-1].partition(".")[0])


def launcher(ranks: int, **settings: str) -> list[str]:
    words = ["mpirun", "-n", str(ranks), "--oversubscribe"] + ["--allow-run-as-root"] * (os.getuid() == 0)
    words += ["-x", "LSAN_OPTIONS=detect_leaks=0"]  # Open MPI's plugins leak, and unload before the check.
    chosen = LOOPBACK | (LOOPBACK_BEFORE_5 if major_version() < 5 else {}) | settings
    return words + [word for pair in chosen.items() for word in ("--mca", *pair)]
