"""Open MPI's launcher, kept to this machine."""
import os

LOOPBACK = {"pml": "ob1", "btl": "self,vader", "btl_tcp_if_include": "lo", "oob_tcp_if_include": "lo",
            "plm": "isolated", "odls_base_sigkill_timeout": "0"}


def launcher(ranks: int, **settings: str) -> list[str]:
    words = ["mpirun", "-n", str(ranks), "--oversubscribe"] + ["--allow-run-as-root"] * (os.getuid() == 0)
    words += ["-x", "LSAN_OPTIONS=detect_leaks=0"]  # Open MPI's plugins leak, and unload before the check.
    return words + [word for pair in (LOOPBACK | settings).items() for word in ("--mca", *pair)]
