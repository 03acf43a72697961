"""The files in docker/, checked without a container engine: against their schemas and against the program."""
import json
import os
import re
import subprocess

import kubernetes.client.models
import pytest
import yaml

from harness import ROOT
from postgres import Cluster

DOCKER = ROOT / "docker"
KUSTOMIZATION = yaml.safe_load((DOCKER / "kubernetes/kustomization.yaml").read_text())
MANIFESTS = [manifest for name in KUSTOMIZATION["resources"]
             for manifest in yaml.safe_load_all((DOCKER / "kubernetes" / name).read_text())]
DEPLOYMENTS = {each["metadata"]["name"]: each["spec"] for each in MANIFESTS if each["kind"] == "Deployment"}


def instructions(name):
    """The arguments of each instruction of this name in the Dockerfile's last stage."""
    stage = (DOCKER / "Dockerfile").read_text().replace("\\\n", " ").split("\nFROM ")[-1]
    return re.findall(rf"^{name} (.*)$", stage, re.MULTILINE)


def default_settings():
    """Each variable of config/depotwise.toml, with its default."""
    section, settings = "", {}
    for line in (ROOT / "config/depotwise.toml").read_text().splitlines():
        if line.startswith("["):
            section = line.strip("[]") + "_"
        elif setting := re.fullmatch(r"#(\w+) = (.*)", line):
            settings[f"DEPOTWISE_{section}{setting[1]}".upper()] = setting[2]
    return settings


def check_schema(value, kind, place):
    """Holds a manifest against the models that the Kubernetes client generates from the API's schema."""
    if items := re.fullmatch(r"list\[(.*)\]|dict\(str, (.*)\)", kind):
        for item in value if items[1] else value.values():
            check_schema(item, items[1] or items[2], place)
    elif model := getattr(kubernetes.client.models, kind, None):
        names = {wire: name for name, wire in model.attribute_map.items()}
        assert set(value) <= set(names), place
        model(**{names[key]: item for key, item in value.items()})  # Raises if a required field is absent.
        for key, item in value.items():
            check_schema(item, model.openapi_types[names[key]], f"{place}.{key}")
    else:
        assert kind == "object" or type(value).__name__ == kind, place


@pytest.fixture(scope="module")
def compose():
    secrets = {"POSTGRES_PASSWORD": "secret", "DEPOTWISE_ACCESS_KEYS": "team:sha256:" + "0" * 64}
    done = subprocess.run(["docker-compose", "--file", DOCKER / "compose.yaml", "config"],
                          env=os.environ | secrets, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return yaml.safe_load(done.stdout)["services"]


def test_the_image_installs_the_package_and_is_not_root():
    assert "/packages/depotwise_*.deb" in instructions("RUN")[0]
    assert int(instructions("USER")[0].split(":")[0]) > 0
    assert json.loads(instructions("ENTRYPOINT")[0]) == ["depotwise"]
    assert json.loads(instructions("CMD")[0])[-1] == (ROOT / "packaging/debian/conffiles").read_text().strip()


def test_the_health_check_passes_on_a_server_with_keys(start_server):
    server = start_server(env={"DEPOTWISE_ACCESS_KEYS": "team:sha256:" + "0" * 64})
    check = ["sh", "-c", instructions("HEALTHCHECK")[0].split(" CMD ")[1]]
    environment = os.environ | {"DEPOTWISE_PORT": str(server.port)}
    assert subprocess.run(check, env=environment, capture_output=True).returncode == 0


@pytest.mark.parametrize("manifest", [each for each in MANIFESTS if each["kind"] != "ScaledObject"],
                         ids=lambda each: f"{each['kind']}-{each['metadata']['name']}")
def test_a_manifest_fits_the_kubernetes_schema(manifest):
    check_schema(manifest, "V1" + manifest["kind"], manifest["kind"])


def test_every_variable_is_a_setting():
    text = "".join(path.read_text() for path in DOCKER.rglob("*") if path.is_file())
    assert set() < set(re.findall(r"DEPOTWISE_\w+", text)) <= set(default_settings())


def test_the_image_has_the_programs_version(program, compose):
    version = subprocess.run([program, "--version"], capture_output=True, text=True).stdout.split()[-1]
    assert compose["api"]["image"] == f"depotwise:{version}"
    assert KUSTOMIZATION["images"][0]["newTag"] == version


def test_jobs_can_drain_before_a_container_is_killed(compose):
    drain = default_settings()["DEPOTWISE_JOBS_DRAIN_SECONDS"]
    assert int(compose["worker"]["stop_grace_period"].rstrip("s")) >= float(drain) + 10
    for deployment in DEPLOYMENTS.values():
        pod = deployment["template"]["spec"]
        settings = {each["name"]: each.get("value") for each in pod["containers"][0]["env"]}
        own_drain = settings.get("DEPOTWISE_JOBS_DRAIN_SECONDS", drain)
        assert pod["terminationGracePeriodSeconds"] >= float(own_drain) + 10


def test_the_autoscaler_counts_parts_and_does_not_take_an_outage_for_an_empty_queue():
    [trigger] = next(each for each in MANIFESTS if each["kind"] == "ScaledObject")["spec"]["triggers"]
    assert "depotwise_tasks_running" in trigger["metadata"]["query"]
    assert trigger["metadata"]["ignoreNullValues"] == "false"


def test_the_unit_outwaits_a_late_database(program):
    unit = (ROOT / "packaging" / "depotwise.service.in").read_text()
    settings = dict(re.findall(r"^(\w+)=(.*)$", unit, re.M))
    late = subprocess.run([program, "serve", "--port", "0", "--store", "postgresql://%2Fnowhere/jobs"],
                          capture_output=True)
    assert late.returncode not in (0, int(settings["RestartPreventExitStatus"]))
    assert "StartLimitIntervalSec=0" in unit.split("[Service]")[0] and float(settings["RestartSec"]) >= 1


def test_the_pods_commands_start_nodes_that_pass_their_probes_and_feed_the_autoscaler(start_server, compose):
    autoscaler = next(each for each in MANIFESTS if each["kind"] == "ScaledObject")
    query = autoscaler["spec"]["triggers"][0]["metadata"]["query"]
    with Cluster() as cluster:
        secret = {"store": cluster.new_database(), "keys": "team:sha256:" + "0" * 64}
        for role in ("api", "worker"):
            container = DEPLOYMENTS[f"depotwise-{role}"]["template"]["spec"]["containers"][0]
            assert container["args"] == compose[role]["command"]
            env = {each["name"]: each.get("value") or secret[each["valueFrom"]["secretKeyRef"]["key"]]
                   for each in container["env"]}
            node = start_server(*container["args"][1:], env=env, store=secret["store"])
            by_pod_name = {"Host": "depotwise-0.example:8080"}
            for probe in ("startupProbe", "livenessProbe", "readinessProbe"):
                assert node.get(container[probe]["httpGet"]["path"], by_pod_name).status == 200
            metrics = node.get("/metrics", by_pod_name).text
            assert all(f"\n{series} " in metrics for series in re.findall(r"max\((.*?)\)", query))
            assert node.stop() == 0
