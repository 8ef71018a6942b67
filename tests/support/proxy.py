"""A bad network between one MQTT client and a test's own broker, on loopback."""

import socket
import threading
from contextlib import suppress

_PUBLISH = 3


class Proxy:
    """`deliver` gets each PUBLISH packet on its way to the client, and returns those to hand over in its place."""

    def __init__(self, broker_port):
        self.heal()
        self.connections = 0
        self._broker_port = broker_port
        self._sockets, self._abandoned = [], set()
        self._server = socket.create_server(("127.0.0.1", 0))
        self.port = self._server.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def heal(self):
        self.deliver = lambda packet: [packet]

    def cut(self):
        """Both ends learn that the connection is over."""
        _shut(*self._sockets)

    def abandon(self):
        """Neither does, as when a firewall forgets it. A new connection works."""
        self._abandoned.update(self._sockets)

    def close(self):
        _shut(self._server, *self._sockets)
        for each in (self._server, *self._sockets):
            each.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                client, broker = self._server.accept()[0], socket.create_connection(("127.0.0.1", self._broker_port))
                self._sockets += [client, broker]
                self.connections += 1
                for source, sink in ((client, broker), (broker, client)):
                    sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._carry, args=(source, sink, sink is client), daemon=True).start()

    def _carry(self, source, sink, to_client):
        with suppress(OSError), source.makefile("rb") as stream:
            while (packet := _read_packet(stream)) and source not in self._abandoned:
                sink.sendall(b"".join(self.deliver(packet)) if to_client and packet[0] >> 4 == _PUBLISH else packet)
        if source not in self._abandoned:
            _shut(source, sink)


def topic_and_frame(packet):
    """Of a PUBLISH at QoS 0."""
    start = next(index for index in range(1, 5) if packet[index] < 128) + 3
    end = start + int.from_bytes(packet[start - 2 : start])
    return packet[start:end].decode(), packet[end:]


def _read_packet(stream):
    header = stream.read(2)
    while len(header) > 1 and header[-1] >= 128 and (more := stream.read(1)):
        header += more
    return header + stream.read(sum((byte & 127) << 7 * place for place, byte in enumerate(header[1:])))


def _shut(*sockets):
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)
