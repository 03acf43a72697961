"""Keys share the workers fairly, and change without a restart."""
import signal

from harness import endless_network, small_network, wait_until
from wire import bearer, key_entry


def keys_of(*names):
    return f"[access]\nkeys = {[key_entry(name, f'key of {name}') for name in names]}\n"


def statuses(server):
    clients = ({}, bearer("key of ann"), bearer("key of bob"))
    return [server.get("/v1/jobs", headers).status for headers in clients]


def test_sighup_reloads_the_keys_and_never_opens_the_server(start_server):
    server = start_server(config="")

    def reload(config):
        before = server.log.count("API keys")
        (server.folder / "depotwise.toml").write_text(config)
        server.process.send_signal(signal.SIGHUP)
        wait_until(lambda: server.log.count("API keys") > before or server.process.poll(), "the reload")
        return statuses(server)

    assert reload(keys_of("ann")) == [401, 200, 401]
    assert reload(keys_of("bob")) == [401, 401, 200]
    assert reload("[access]\nkeys = ['key of ann']") == [401, 401, 200]
    assert "depotwise.toml, line 2" in server.log and "key of ann" not in server.log
    assert reload("") == [401, 401, 401]
    assert server.stop() == 0


def test_a_key_at_its_cap_leaves_the_other_workers_to_other_keys(start_server):
    server = start_server("--workers", 2, config=keys_of("ann", "bob") + "[limits]\nrunning_jobs_per_key = 1")
    server.headers = bearer("key of ann")
    first, second = server.submit(endless_network()), server.submit(small_network())
    server.wait(first, ("running",))
    other = server.post("/v1/jobs", small_network(), bearer("key of bob") | {"Prefer": "wait=100"})
    assert other.json()["state"] == "succeeded"
    assert server.job(second)["queue_position"] == 1
    server.post(f"/v1/jobs/{first}/cancel")
    assert server.wait(second)["state"] == "succeeded"
