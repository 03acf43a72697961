"""The Debian packages of this build, unpacked where no checkout is."""
import json
import subprocess

import pytest

from harness import PROGRAM, ROOT

BUILD = PROGRAM.parent
CACHE = BUILD / "CMakeCache.txt"

pytestmark = pytest.mark.skipif(not CACHE.exists() or "-fsanitize" in CACHE.read_text(),
                                reason="needs the program's build folder, without sanitizers")


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
    return {path.name.split("_")[0]: path for path in folder.glob("*.deb")}


@pytest.fixture(scope="module")
def root(packages, tmp_path_factory):
    folder = tmp_path_factory.mktemp("root")
    for name in ("depotwise", "depotwise-dev"):
        output("dpkg-deb", "--extract", packages[name], folder)
    return folder


def test_the_packaged_program_solves_shanghai(root):
    request = json.loads((root / "usr/share/depotwise/examples/shanghai.json").read_text())
    request["solver"] = {"method": "dshga", "population": 4, "generations": 2, "local_search": False}
    program = root / "usr/bin/depotwise"
    result = json.loads(output(program, "solve", "-", "--json", input=json.dumps(request), cwd=root))
    assert result["status"] == "feasible"
    assert sum(flow["quantity"] for flow in result["flows"]["y"]) == pytest.approx(91_400)


def test_the_package_names_its_libraries_and_keeps_its_config(packages, root):
    depends = output("dpkg-deb", "--field", packages["depotwise"], "Depends")
    assert "coinor-libcbc3" in depends and "libzip" in depends and "-dev" not in depends
    config = output("dpkg-deb", "--info", packages["depotwise"], "conffiles").strip()
    assert "#port = 8080" in (root / config.lstrip("/")).read_text()
    assert f"ExecStart=/usr/bin/depotwise serve --config {config}\n" in (
        root / "usr/lib/systemd/system/depotwise.service").read_text()


def test_the_man_page_has_every_command(root):
    page = (root / "usr/share/man/man1/depotwise.1").read_text()
    for command in ("serve", "solve", "validate", "import", "export", "keys new"):
        assert f".SS depotwise {command}\n" in page
    assert r"\-\-template" in page


def test_another_project_links_the_library_and_solves(root, tmp_path):
    output("cmake", "-S", root / "usr/share/depotwise/examples/library", "-B", tmp_path, "-G", "Ninja",
           f"-DCMAKE_PREFIX_PATH={root / 'usr'}")
    output("cmake", "--build", tmp_path)
    assert output(tmp_path / "choose_centers") == "open Hub\nworst-case profit 204\n"


def test_a_client_of_the_release_builds_against_the_package_and_works(root, tmp_path):
    output("cmake", "-S", ROOT / "tests/release/client", "-B", tmp_path, "-G", "Ninja",
           f"-DCMAKE_PREFIX_PATH={root / 'usr'}")
    output("cmake", "--build", tmp_path)
    assert output(tmp_path / "release_client") == "The released interface works.\n"


def test_the_installed_headers_need_no_others(root):
    include = root / "usr/include"
    unit = "".join(f'#include "{header.relative_to(include)}"\n' for header in include.rglob("*.hpp"))
    assert "solver.hpp" in output("c++", "-std=c++20", "-MM", "-I", include, "-x", "c++", "-", input=unit)


def test_installing_again_keeps_an_edited_config(tmp_path):
    install = ("cmake", "--install", BUILD, "--prefix", tmp_path, "--component", "program")
    output(*install)
    (tmp_path / "etc/depotwise/depotwise.toml").write_text("port = 9000\n")
    output(*install)
    assert (tmp_path / "etc/depotwise/depotwise.toml").read_text() == "port = 9000\n"
    assert f"ExecStart={tmp_path}/bin/" in (tmp_path / "lib/systemd/system/depotwise.service").read_text()
