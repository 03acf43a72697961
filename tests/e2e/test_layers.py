"""Includes point down within a layer. Between layers, the build sees to it."""
import re

import pytest

from harness import ROOT

# Lowest first. A folder may include itself and those before it.
FOLDERS = {
    "core": ["model", "simd", "runtime", "scenarios", "program", "recourse", "ranks", "robust", "search",
             "exact", "solver", "analysis"],
    "server": ["lazy", "mpi", "config", "store", "jobs", "web", "http", "cli"],
}


@pytest.mark.parametrize("layer", FOLDERS)
def test_includes_point_down(layer):
    order = FOLDERS[layer]
    upward = []
    for path in (ROOT / layer).rglob("*.[ch]pp"):
        own = order.index(path.relative_to(ROOT / layer).parts[0])
        included = re.findall(rf'#include "depotwise/{layer}/(\w+)/', path.read_text())
        upward += [(str(path), folder) for folder in included if order.index(folder) > own]
    assert upward == []
