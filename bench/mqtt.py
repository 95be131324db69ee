"""Just enough of MQTT 3.1.1 to keep a broker busier than its load: bytes made once, and counted."""
import socket

from postgres import HOST

ACCEPTED = b"\x20\x02\x00\x00"
SUBSCRIBED = b"\x90\x03\x00\x01\x00"
PING, PONG = b"\xc0\x00", b"\xd0\x00"


def packet(kind: int, body: bytes) -> bytes:
    size = len(body)
    return bytes([kind, size] if size < 128 else [kind, size % 128 + 128, size // 128]) + body


def field(text: str) -> bytes:
    return len(text.encode()).to_bytes(2, "big") + text.encode()


def message(topic: str, payload: bytes) -> bytes:
    """At QoS 0, where the broker's own work is least. A subscriber gets the same bytes."""
    return packet(0x30, field(topic) + payload)


def read_exactly(connection: socket.socket, size: int) -> bytes:
    data = b""
    while len(data) < size:
        if not (more := connection.recv(size - len(data))):
            raise RuntimeError("the broker closed a connection")
        data += more
    return data


def exchange(connection: socket.socket, request: bytes, expected: bytes) -> None:
    connection.sendall(request)
    if (reply := read_exactly(connection, len(expected))) != expected:
        raise RuntimeError(f"the broker answered {reply!r}, not {expected!r}")


def greeting(ref: str, token: str) -> bytes:
    """With a username, a password and a clean session, and no keep-alive."""
    return packet(0x10, field("MQTT") + b"\x04\xc2\x00\x00" + field(ref) + field(ref) + field(token))


def admits(port: int, ref: str, token: str) -> bool:
    with socket.create_connection((HOST, port), timeout=30) as connection:
        connection.sendall(greeting(ref, token))
        return read_exactly(connection, len(ACCEPTED)) == ACCEPTED


def connect(port: int, ref: str, token: str, subscription: str = "") -> socket.socket:
    connection = socket.create_connection((HOST, port), timeout=30)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    exchange(connection, greeting(ref, token), ACCEPTED)
    if subscription:
        exchange(connection, packet(0x82, b"\x00\x01" + field(subscription) + b"\x00"), SUBSCRIBED)
    return connection
