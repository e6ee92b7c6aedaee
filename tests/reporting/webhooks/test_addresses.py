"""The address check, as a pure function: nothing here opens a connection or looks up a name."""

from ipaddress import ip_address, ip_network

import httpx
import pytest

from fluxledger_reporting.webhooks.addresses import allowed_of, check_url, is_allowed
from fluxledger_schemas.problems import BadInputError
from fluxledger_schemas.webhooks import WebhookRequest

NOT_PUBLIC = (
    "127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 192.0.0.100 224.0.0.1 "
    "255.255.255.255 :: ::1 fe80::1 fd00::1 fec0::1 ff0e::1 ::10.1.2.3 ::ffff:10.1.2.3 64:ff9b::10.1.2.3 "
    "64:ff9b:1::1 2002:a01:203::1"
)


@pytest.mark.parametrize("address", NOT_PUBLIC.split())
def test_an_address_that_is_not_public_is_refused_in_every_spelling(address):
    assert not is_allowed(ip_address(address), [])


@pytest.mark.parametrize("address", ["93.184.215.14", "2a00:1234::1", "64:ff9b::93.184.215.14"])
def test_a_public_address_is_allowed(address):
    assert is_allowed(ip_address(address), [])


def test_the_operator_allows_only_the_networks_named():
    addresses = map(ip_address, ["10.3.0.1", "10.2.0.1", "127.0.0.1"])

    assert allowed_of("erp.example", addresses, [ip_network("10.2.0.0/16")]) == [ip_address("10.2.0.1")]


@pytest.mark.parametrize(
    "host", ["127.0.0.1", "2130706433", "0x7f.1", "[::1]", "LOCALHOST.", "a.localhost", "me:pw@erp.example"]
)
def test_a_url_that_gives_itself_away_is_refused_without_a_look_up(host):
    url = httpx.URL(str(WebhookRequest(url=f"http://{host}/hooks").url))

    with pytest.raises(BadInputError, match=r"^url: "):
        check_url(url, [])
