"""OpenID providers on loopback: a real one, and a mock whose tokens a test spoils. The fixtures of test_sso.py."""

import base64
import hashlib
import hmac
import http.client
import json
import subprocess
import threading
from collections import Counter
from http.cookies import SimpleCookie
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urljoin, urlsplit

import pytest
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding, rsa

from people import PUBLIC_URL
from server import PATIENCE

CLIENT_SECRET = "a secret: with+signs&such%"
ALGORITHMS = ["RS256", "PS256", "ES256"]


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))


class RealProvider:
    def __init__(self, issuer):
        self.issuer = issuer

    def authorize(self, url, **person):
        """Follows the provider's redirects as a browser would. Returns the URL of the callback."""
        jar = SimpleCookie()
        while url.startswith(self.issuer):
            connection = http.client.HTTPConnection(urlsplit(self.issuer).netloc, timeout=PATIENCE)
            cookies = "; ".join(f"{name}={cookie.value}" for name, cookie in jar.items())
            connection.request("GET", url.removeprefix(self.issuer),
                               headers={"Cookie": cookies, "X-Person": json.dumps(person)})
            response = connection.getresponse()
            assert response.status == 303, response.read()
            for line in response.headers.get_all("Set-Cookie", []):
                jar.load(line)
            url = urljoin(url, response.headers["Location"])
            connection.close()
        return url


@pytest.fixture(scope="session")
def real_provider():
    """It has a client named after each algorithm, whose callback is that of a provider of the same name."""
    clients = [{"client_id": name, "client_secret": CLIENT_SECRET, "id_token_signed_response_alg": name,
                "redirect_uris": [f"{PUBLIC_URL}/v1/sso/{name.lower()}/callback"]} for name in ALGORITHMS]
    script = Path(__file__).parent / "provider" / "provider.js"
    with subprocess.Popen(["node", script, json.dumps(clients)], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield RealProvider(next(line for line in process.stdout if line.startswith("ready ")).split()[1])
        finally:
            process.kill()


def encoded(data):
    return base64.urlsafe_b64encode(data).rstrip(b"=").decode()


class Key:
    def __init__(self, kid, bits=2048):
        self.kid, self.private = kid, rsa.generate_private_key(65537, bits)

    def jwk(self):
        """With no `alg`, as some providers have it."""
        modulus = self.private.public_key().public_numbers().n
        return {"kty": "RSA", "kid": self.kid, "e": "AQAB",
                "n": encoded(modulus.to_bytes(self.private.key_size // 8, "big"))}

    def sign(self, claims, **header):
        header = {"alg": "RS256", "kid": self.kid} | header
        data = ".".join(encoded(json.dumps(part).encode()) for part in (header, claims)).encode()
        signature = {"none": lambda: b"", "HS256": lambda: hmac.digest(CLIENT_SECRET.encode(), data, hashlib.sha256),
                     "RS512": lambda: self.private.sign(data, padding.PKCS1v15(), hashes.SHA512())}.get(
            header["alg"], lambda: self.private.sign(data, padding.PKCS1v15(), hashes.SHA256()))()
        return f"{data.decode()}.{encoded(signature)}"


class MockProvider(ThreadingHTTPServer):
    """Answers each path with what `replies` has for it."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), MockHandler)
        self.issuer = f"http://127.0.0.1:{self.server_port}"
        self.key, self.hits = Key("first"), Counter()
        self.replies = {"/keys": {"keys": [self.key.jwk()]}, "/.well-known/openid-configuration": {
            "issuer": self.issuer, "authorization_endpoint": self.issuer + "/authorize",
            "token_endpoint": self.issuer + "/token", "jwks_uri": self.issuer + "/keys"}}


class MockHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.hits[self.path] += 1
        body = json.dumps(self.server.replies.get(self.path)).encode()
        self.send_response(200 if self.path in self.server.replies else 500)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def mock_provider():
    with MockProvider() as provider:
        threading.Thread(target=provider.serve_forever, args=[0.01]).start()
        yield provider
        provider.shutdown()
