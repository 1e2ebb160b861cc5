"""The guard on webhooks' addresses. Only servers of this test's own are ever connected to."""

import ssl
import time
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from afrr import outbound
from afrr.outbound import Unsendable, checked, post, target_of
from afrr.rules.addresses import is_public, may_receive_webhooks
from tests.support.loopback import loopback_server

LOOPBACK = ["127.0.0.1/32"]
# From IANA's registries of special-purpose addresses.
SPECIAL = """
    0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.8.8.8 169.254.7.7 172.16.0.1 172.31.255.255 192.0.0.8
    192.0.2.1 192.168.1.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 :: ::1 ::127.0.0.1
    ::ffff:10.0.0.1 64:ff9b::a00:1 2001::1 2001:db8::1 2002:a00:1:: fc00::1 fe80::1 fec0::1 ff02::1
""".split()  # noqa: SIM905


def test_no_special_address_is_public_and_its_neighbours_are():
    assert [address for address in [*SPECIAL, "", "name"] if is_public(address)] == []
    assert all(
        map(is_public, ["11.0.0.1", "172.32.0.1", "100.128.0.1", "::ffff:11.0.0.1", "2a00::1"])
    )


def test_plain_http_and_private_addresses_need_the_operators_leave():
    def may(address, encrypted):
        return may_receive_webhooks(address, encrypted=encrypted, allowed=["10.1.0.0/16"])

    assert may("11.0.0.1", True) and may("10.1.2.3", False)
    assert not may("11.0.0.1", False) and not may("10.2.0.1", True)


@pytest.mark.parametrize(
    "url",
    [
        "http://alder.example/",
        "ftp://alder.example/",
        "https://10.0.0.1/",
        "https://[::1]/",
        "https://LOCALHOST./",
        "https://name:password@alder.example/",
        "https://alder.example:99999/",
        "https://alder.example/\r\nHost: x",
        "https://a..example/",
        "https://[/",
        "https:///path",
    ],
)
def test_an_address_that_is_plainly_unfit_is_refused_without_the_network(url):
    with pytest.raises(Unsendable):
        target_of(url, [])


def test_a_name_is_refused_when_any_of_its_addresses_is_private():
    target = target_of("https://alder.example/", [])
    assert checked(target, ["11.0.0.1"], []) == ["11.0.0.1"]
    with pytest.raises(Unsendable):
        checked(target, ["11.0.0.1", "10.0.0.1"], [])


def test_a_name_that_leads_to_loopback_is_never_connected_to(monkeypatch):
    monkeypatch.setattr(outbound, "resolve", lambda target: ["127.0.0.1"])
    with loopback_server() as server, pytest.raises(Unsendable, match="public https"):
        post(f"http://alder.example:{server.server_port}/", b"", {}, ["10.0.0.0/8"])
    assert server.received == []


def test_a_redirect_is_not_followed():
    with loopback_server() as inner:
        with loopback_server(lambda *_: (307, {"Location": inner.url}, b"")) as outer:
            assert post(outer.url, b"{}", {}, LOOPBACK) == 307
        assert inner.received == []


def test_an_answer_that_drips_is_cut_off(monkeypatch):
    def drip(request, raw):
        for byte in b"HTTP/1.1 200 OK\r\n\r\n":
            time.sleep(0.1)
            raw.write(bytes([byte]))

    monkeypatch.setattr(outbound, "TIMEOUT_SECONDS", 0.4)
    with loopback_server(drip) as server, pytest.raises(Unsendable, match="no HTTP answer"):
        post(server.url, b"", {}, LOOPBACK)


def certificate_for(name):
    key, subject = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=test")
    now, pem = datetime.now(UTC), serialization.Encoding.PEM
    period = now - timedelta(hours=1), now + timedelta(hours=1)
    builder = x509.CertificateBuilder(subject, subject, key.public_key(), 1, *period)
    builder = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName(name)]), False)
    plain = serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    return builder.sign(key, hashes.SHA256()).public_bytes(pem) + key.private_bytes(pem, *plain)


def test_https_goes_to_the_checked_address_and_verifies_the_name(monkeypatch, tmp_path):
    (pem := tmp_path / "alder.pem").write_bytes(certificate_for("alder.example"))
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(pem)
    monkeypatch.setenv("SSL_CERT_FILE", str(pem))
    monkeypatch.setattr(outbound, "resolve", lambda target: ["127.0.0.1"])
    with loopback_server(tls=tls) as server:
        port = server.server_port
        assert post(f"https://alder.example:{port}/é?a=1", b"{}", {}, LOOPBACK) == 204
        with pytest.raises(Unsendable, match="certificate"):
            post(f"https://birch.example:{port}/", b"{}", {}, LOOPBACK)
    (request,) = server.received
    assert (request.path, request.headers["Host"]) == ("/%C3%A9?a=1", f"alder.example:{port}")
