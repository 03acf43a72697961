"""HTTP below the level of a client library, and checks that several test files share."""
import hashlib
import http.client
import json
import socket
import uuid
from collections.abc import Iterator

from harness import PATIENCE, Reply, Server


def problem(reply: Reply, status: int, code: str) -> dict:
    """Checks that a reply is this error, and returns its problem details."""
    assert (reply.status, reply.headers["Content-Type"]) == (status, "application/problem+json"), reply.text
    details = reply.json()
    assert (details["status"], details["code"]) == (status, code), details
    assert details["request_id"] == reply.headers["X-Request-Id"]
    return details


def key_entry(name: str, key: str) -> str:
    return f"{name}:sha256:{hashlib.sha256(key.encode()).hexdigest()}"


def bearer(key: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {key}"}


def connect(server: Server, sent: bytes = b"") -> socket.socket:
    connection = socket.create_connection(("127.0.0.1", server.port), PATIENCE)
    connection.sendall(sent)
    return connection


def head(line: str, *fields: str) -> bytes:
    return "\r\n".join([f"{line} HTTP/1.1", "Host: localhost", *fields, "", ""]).encode()


def chunked_post(path: str, body: bytes) -> bytes:
    return head(f"POST {path}", "Transfer-Encoding: chunked") + b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)


def read_reply(connection: socket.socket) -> Reply:
    response = http.client.HTTPResponse(connection)
    response.begin()
    return Reply(response.status, response.headers, response.read())


def read_to_end(connection: socket.socket) -> bytes:
    return b"".join(iter(lambda: connection.recv(1 << 20), b""))


def exchange(server: Server, sent: bytes) -> Reply:
    with connect(server, sent) as connection:
        return read_reply(connection)


def events(server: Server, job: str, last_id: str | None = None) -> Iterator[dict]:
    """Connects at once, then yields each event as {"id", "event", "data"} until the stream ends."""
    connection = server.connect()
    connection.request("GET", f"/v1/jobs/{job}/events", headers={"Last-Event-ID": last_id} if last_id else {})
    response = connection.getresponse()
    assert (response.status, response.headers["Content-Type"]) == (200, "text/event-stream")

    def read() -> Iterator[dict]:
        event: dict = {}
        with response:
            for line in response:
                name, _, value = line.decode().rstrip("\n").partition(": ")
                if name in ("id", "event", "data"):
                    event[name] = json.loads(value) if name == "data" else value
                elif not name and event:
                    yield event
                    event = {}

    return read()


def form(files: dict[str, bytes]) -> tuple[bytes, dict[str, str]]:
    """The body and headers of an upload."""
    boundary = uuid.uuid4().hex
    opening = f'--{boundary}\r\nContent-Disposition: form-data; name="files"; filename="%s"\r\n\r\n'
    parts = [(opening % name).encode() + content + b"\r\n" for name, content in files.items()]
    body = b"".join(parts) + f"--{boundary}--\r\n".encode()
    return body, {"Content-Type": f"multipart/form-data; boundary={boundary}"}


def metric(server: Server, series: str) -> float:
    values = dict(line.rsplit(" ", 1) for line in server.get("/metrics").text.splitlines() if line[0] != "#")
    return float(values[series])


def unread_bytes(server: Server, connection: socket.socket) -> int:
    """What the kernel holds, at both ends, of the bytes sent on a connection."""
    ours, theirs = f"0100007F:{connection.getsockname()[1]:04X}", f"0100007F:{server.port:04X}"
    queue_of = {(ours, theirs): 0, (theirs, ours): 1}  # Our send queue and the server's receive queue.
    with open("/proc/net/tcp") as table:
        rows = [line.split() for line in table]
    return sum(int(row[4].split(":")[queue_of[row[1], row[2]]], 16)
               for row in rows if (row[1], row[2]) in queue_of)
