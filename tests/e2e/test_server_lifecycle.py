"""Starting and stopping: addresses, TLS, the example and signals."""

import json
import os
import signal
import socket
import subprocess
from pathlib import Path

import pytest

from server import (ALLOW, ALLOWED, ALLOWED_BODY, HEALTH, KEY, METADATA, PATIENCE, ROOT, Certificate, Client,
                    Serve, Server, first_line, post_head)

TENANTS = ("--preset", "tenants")
ANY_PORT = ("--listen", "127.0.0.1:0")


def refusal_to_start(binary: Path, *arguments: str | Path, key: str | None = KEY) -> str:
    environment = {name: value for name, value in os.environ.items() if name != "AMBIT_API_KEY"}
    if key is not None:
        environment["AMBIT_API_KEY"] = key
    result = subprocess.run([binary, "serve", *arguments], env=environment, stdin=subprocess.DEVNULL,
                            capture_output=True, text=True, timeout=PATIENCE)
    assert (result.returncode, result.stdout) == (2, "")
    return result.stderr


def run_in_shell(command: str) -> str:
    return subprocess.run(["sh", "-c", command], env={"PATH": os.environ["PATH"]}, check=True,
                          capture_output=True, text=True, timeout=PATIENCE).stdout


def begin_request(server: Server) -> Client:
    """A client whose request the server has begun, and which has yet to send the body."""
    client = server.connect()
    assert client.ask(post_head(len(ALLOWED_BODY), "Expect: 100-continue")).status == 100
    return client


def send_stop(server: Server, how: signal.Signals = signal.SIGTERM) -> None:
    """Returns once the server has acted on the signal, which closes an idle connection."""
    idle = server.connect()
    assert idle.ask(HEALTH).status == 200
    server.process.send_signal(how)
    assert idle.is_closed()


@pytest.mark.parametrize("key", [None, ""])
def test_it_does_not_start_without_a_key(binary: Path, key: str | None) -> None:
    assert "AMBIT_API_KEY" in refusal_to_start(binary, *TENANTS, *ANY_PORT, key=key)


def test_a_key_that_no_header_can_carry_is_refused_unprinted(binary: Path) -> None:
    message = refusal_to_start(binary, *TENANTS, *ANY_PORT, key="hunter2\n")
    assert "control character" in message and "hunter2" not in message


@pytest.mark.parametrize("arguments, naming", [
    (("--listen", "7480"), "HOST:PORT"), (("--listen", "127.0.0.1:65536"), "65535"),
    ((*ANY_PORT, "--threads", "0"), "--threads"), ((*ANY_PORT, "--public-url", "pdp.example"), "URL"),
    ((*ANY_PORT, "--tls-cert", "alone.pem"), "--tls-key"), ((*ANY_PORT, "-f", "absent.yaml"), "absent.yaml")])
def test_a_bad_argument_is_named(binary: Path, arguments: tuple[str, ...], naming: str) -> None:
    assert naming in refusal_to_start(binary, *TENANTS, *arguments)


def test_a_busy_port_is_named(binary: Path, tenants: Server) -> None:
    address = "%s:%d" % tenants.address
    message = refusal_to_start(binary, *TENANTS, "--listen", address)
    assert f"cannot listen on {address}: Address already in use" in message


def test_a_bad_certificate_or_key_is_named(binary: Path, certificate: Certificate, tmp_path: Path) -> None:
    absent, locked, other = tmp_path / "absent.pem", tmp_path / "locked.pem", Certificate.make(tmp_path)
    subprocess.run(["openssl", "pkey", "-in", certificate.key, "-aes128", "-passout", "pass:word",
                    "-out", locked], check=True)
    for chain, key, expected in [
        (absent, certificate.key, f"`{absent}` as the TLS certificate: No such file"),
        (certificate.key, certificate.key, "as the TLS certificate: it must be a certificate"),
        (certificate.path, absent, f"`{absent}` as the TLS key: No such file"),
        (certificate.path, other.key, "the certificate's own private key"),
        (certificate.path, locked, "no passphrase"),
    ]:
        message = refusal_to_start(binary, *TENANTS, *ANY_PORT, "--tls-cert", chain, "--tls-key", key)
        assert expected in message


def test_the_default_address_is_on_loopback(binary: Path) -> None:
    assert "127.0.0.1:7480" in subprocess.check_output([binary, "serve", "--help"], text=True)


@pytest.mark.parametrize("host", ["localhost", "[::1]"])
def test_it_listens_on_a_name_or_on_ipv6(serve: Serve, host: str) -> None:
    if host == "[::1]":
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            pytest.skip("this machine has no IPv6 loopback")
    server = serve(*TENANTS, "--listen", f"{host}:0")
    assert server.announced["url"] == f"http://{host}:{server.address[1]}"
    assert server.answer(ALLOWED) == ALLOW


def test_tls_serves_https_and_nothing_else(serve_tls: Serve) -> None:
    server = serve_tls()
    plain = server.connect(handshake=False)
    plain.send(post_head(len(ALLOWED_BODY)) + ALLOWED_BODY)
    assert plain.is_closed()
    assert server.answer(ALLOWED) == ALLOW
    assert server.request("GET", METADATA).json["policy_decision_point"] == "https://%s:%d" % server.address


@pytest.mark.parametrize("preset", sorted(path.parent.name for path in ROOT.glob("presets/*/tests.yaml")))
def test_each_preset_prints_an_example_that_works(binary: Path, preset: str) -> None:
    with subprocess.Popen([binary, "serve", "--preset", preset, *ANY_PORT, "--print-example"],
                          env={**os.environ, "AMBIT_API_KEY": KEY}, stdout=subprocess.PIPE) as process:
        try:
            assert first_line(process).startswith(b"Listening on http://127.0.0.1:") and process.stdout
            lines = []
            for line in process.stdout:
                lines.append(line.decode())
                if line.startswith(b"It answers"):
                    break
            _, command, ending = "".join(lines).split("\n\n")
            assert ending == f"It answers {run_in_shell(command)}\n" == 'It answers {"decision":true}\n'
        finally:
            process.terminate()


def test_the_example_is_quoted_for_the_shell(serve: Serve, certificate: Certificate, tmp_path: Path) -> None:
    user = "user:o'x \"$HOME\" `y` \\ ! 🔑"
    ask = {"subject": user, "resource": {"id": "row:1", "properties": {"size": 2**53 + 1}}}
    path = tmp_path / "world.json"
    path.write_text(json.dumps({
        "types": {"user": {"principal": True}, "row": {"external": True, "attrs": {"size": "number"}}},
        "roles": {"reader": {"when": f"context.ok && resource.size == {2**53 + 1}",
                             "permissions": [{"types": ["row"], "actions": ["read"]}]}},
        "entities": [{"id": user}],
        "grants": [{"to": user, "role": "reader"}],
        "tests": [{"name": "denied", **ask, "deny": ["read"]},
                  {"name": "failing", **ask, "allow": ["read"]},
                  {"name": "allowed", **ask, "context": {"ok": True}, "allow": ["read"]}],
    }))
    server = serve("-f", path, "--print-example", "--tls-cert", certificate.path,
                   "--tls-key", certificate.key, key="it's $a key")
    example = server.announced["example"]
    assert run_in_shell(example["command"]) == example["answer"] == '{"decision":true}'


def test_without_tests_there_is_no_example_and_it_still_serves(serve: Serve) -> None:
    folder = ROOT / "presets" / "tenants"
    server = serve("-f", folder / "model.yaml", folder / "data.yaml", "--print-example")
    assert "example" not in server.announced and "no example" in server.log()
    assert server.answer(ALLOWED) == ALLOW


def test_the_key_is_printed_only_on_request(tenants: Server) -> None:
    assert KEY not in json.dumps(tenants.announced) + tenants.log()


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT], ids=["SIGTERM", "SIGINT"])
def test_a_stop_finishes_the_request_in_flight(serve_either: Serve, how: signal.Signals) -> None:
    server = serve_either("--threads", "1", "--stop-timeout-ms", "3600000")
    client = begin_request(server)
    send_stop(server, how)
    with pytest.raises(ConnectionRefusedError):
        server.connect()
    reply = client.ask(ALLOWED_BODY)
    assert (reply.json, reply.headers["Connection"]) == (ALLOW, "close")
    assert client.is_closed()
    client.close()
    assert server.process.wait(PATIENCE) == 0


def test_a_stop_does_not_wait_for_ever(serve: Serve) -> None:
    server = serve(*TENANTS, "--stop-timeout-ms", "100", "--body-timeout-ms", "3600000")
    client = begin_request(server)
    server.process.terminate()
    assert server.process.wait(PATIENCE) == 0
    assert client.is_closed()


def test_a_second_signal_stops_it_at_once(serve: Serve) -> None:
    server = serve(*TENANTS, "--stop-timeout-ms", "3600000", "--body-timeout-ms", "3600000")
    begin_request(server)
    send_stop(server)
    assert server.process.poll() is None
    server.process.terminate()
    assert server.process.wait(PATIENCE) == 0


def test_it_restarts_at_once_on_the_same_port(serve: Serve) -> None:
    first = serve(*TENANTS)
    send_stop(first)
    assert first.process.wait(PATIENCE) == 0
    assert serve(*TENANTS, "--listen", "%s:%d" % first.address).answer(ALLOWED) == ALLOW
