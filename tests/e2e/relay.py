"""A link on loopback to a private PostgreSQL cluster, which a test can make slow or silent."""
import contextlib
import math
import socket
import threading
import time

from postgres import Cluster


class Relay:
    """Each connection moves `rate` bytes a second each way, until all together have moved `allowance` bytes.

    Then it is silent: connections stay open and nothing arrives, as when a network drops packets.
    """

    def __init__(self, cluster: Cluster, rate: float = math.inf) -> None:
        self.target = str(cluster.folder / ".s.PGSQL.5432")
        self.rate = rate
        self.allowance = math.inf
        self.closed = threading.Event()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.host = f"127.0.0.1:{self.listener.getsockname()[1]}"
        self.sockets = [self.listener]
        threading.Thread(target=self.accept, daemon=True).start()

    def __enter__(self) -> "Relay":
        return self

    def __exit__(self, *_: object) -> None:
        self.closed.set()
        for each in self.sockets:
            with contextlib.suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    @property
    def silent(self) -> bool:
        return self.allowance <= 0

    def url(self, direct_url: str, *fallbacks: "Relay") -> str:
        hosts = ",".join(relay.host for relay in (self, *fallbacks))
        return f"postgresql://depotwise@{hosts}/{direct_url.rsplit('/', 1)[1]}"

    def accept(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                server = socket.socket(socket.AF_UNIX)
                self.sockets += [client, server]
                server.connect(self.target)
                for ends in ((client, server), (server, client)):
                    threading.Thread(target=self.carry, args=ends, daemon=True).start()

    def carry(self, source: socket.socket, sink: socket.socket) -> None:
        with contextlib.suppress(OSError):
            while data := source.recv(16384):
                self.allowance -= len(data)
                if self.silent:
                    break
                time.sleep(len(data) / self.rate)
                sink.sendall(data)
        if self.silent:
            self.closed.wait()
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
