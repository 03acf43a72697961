"""Runs clang-tidy on the named CMake targets, or on all of them.

Nearly all of clang-tidy's time goes into library headers, so the sources of a target are checked together,
as one unit that includes them all.
"""
import collections
import concurrent.futures
import json
import os
import pathlib
import re
import shlex
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
FLAGS_WITH_VALUE = ("-isystem", "-include")
Unit = tuple[str, tuple[str, ...]]


def front_end_flags(command: str) -> tuple[str, ...]:
    words = shlex.split(command)
    return tuple(word for before, word in zip(words, words[1:])
                 if word.startswith(("-I", "-D", "-std=")) or {before, word} & set(FLAGS_WITH_VALUE))


def units(targets: list[str]) -> dict[Unit, list[str]]:
    """The sources that share a target and its flags."""
    found = collections.defaultdict(list)
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        target = re.findall(r"CMakeFiles/([^/]+)\.dir/", entry["command"])[0]
        generated = BUILD in pathlib.Path(entry["file"]).parents and "/Unity/" not in entry["file"]
        if not generated and (not targets or target in targets):
            found[target, front_end_flags(entry["command"])].append(entry["file"])
    return found


def check(number: int, unit: Unit, sources: list[str]) -> bool:
    target, flags = unit
    path = BUILD / "tidy" / f"{target}-{number}.cpp"
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f'#include "{source}"\n' for source in sorted(sources)))
    run = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(path), "--",
                          *flags], capture_output=True, text=True)
    print(run.stdout + run.stderr if run.returncode else f"clang-tidy: {target} is clean", flush=True)
    return run.returncode == 0


def main() -> int:
    work = sorted(units(sys.argv[1:]).items(), key=lambda item: -len(item[1]))
    if not work:
        sys.exit("No such target in build/compile_commands.json.")
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        results = [pool.submit(check, number, *item) for number, item in enumerate(work)]
    return 0 if all(result.result() for result in results) else 1


if __name__ == "__main__":
    sys.exit(main())
