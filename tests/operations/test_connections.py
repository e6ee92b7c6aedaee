"""Whom the client trusts, and when it uses a proxy."""

import os
import ssl
import subprocess
import sys
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
import trustme

from fluxledger_client import Client, UnavailableError
from fluxledger_client.trust import trusted_authorities
from fluxledger_kit.peers import peer
from fluxledger_kit.settings import Settings


@contextmanager
def serving(host="127.0.0.1", authority=None):
    """Gives its URL, and the paths that it was asked for. It answers each with an empty list."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b'{"items": [], "next": null}')

    with HTTPServer((host, 0), Handler) as server:
        if authority:
            tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            authority.issue_cert(host).configure_cert(tls)
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            yield f"{'https' if authority else 'http'}://{host}:{server.server_port}", asked
        finally:
            server.shutdown()


def ask(client):
    with client:
        return list(client.reporting.webhooks("site"))


@pytest.fixture
def authority(monkeypatch):
    for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.delenv(name, raising=False)
    trusted_authorities.cache_clear()
    yield trustme.CA()
    trusted_authorities.cache_clear()


def test_an_authority_that_is_installed_on_the_machine_is_trusted(authority, tmp_path):
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    bundle = ssl.get_default_verify_paths().cafile
    # It is installed for one process alone, in a view of the files that is that process's own.
    script = 'mount --bind "$1" "$2" && shift 2 && "$@"'
    installed = ["unshare", "-rm", "sh", "-c", script, "-", tmp_path / "authority.pem", str(bundle)]
    if subprocess.run([*installed, "true"], capture_output=True).returncode:
        pytest.skip("this machine gives a process no mount namespace")

    with serving(authority=authority) as (url, asked):
        program = f"from fluxledger_client import Client; list(Client('{url}').reporting.webhooks('site'))"
        subprocess.run([*installed, sys.executable, "-c", program], check=True)
    assert len(asked) == 1


def test_an_unknown_authority_is_refused_with_advice_that_works(authority, tmp_path, monkeypatch):
    with serving(authority=authority) as (url, asked):
        with pytest.raises(UnavailableError, match=r"certificate of the reporting .* SSL_CERT_FILE"):
            ask(Client(url))
        assert asked == []

        authority.cert_pem.write_to_path(tmp_path / "authority.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        trusted_authorities.cache_clear()
        assert ask(Client(url)) == []


def test_a_users_client_goes_through_the_proxy_and_a_services_never_does(monkeypatch, tmp_path):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    # The client takes only 127.0.0.1 for its own machine.
    with serving() as (proxy_url, proxied), serving("127.0.0.2") as (url, asked):
        monkeypatch.setenv("HTTP_PROXY", proxy_url)

        ask(peer(Settings(data_dir=tmp_path, reporting_url=url), "reporting"))
        assert (len(proxied), len(asked)) == (0, 1)
        ask(Client(url))
        assert (len(proxied), len(asked)) == (1, 1)
