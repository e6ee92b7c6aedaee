"""Which addresses a webhook may reach. A manager chooses its URL, but it is called from inside the server."""

import socket
from collections.abc import Iterable, Sequence
from contextlib import suppress
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address

import httpx

from fluxledger_schemas.problems import BadInputError

Address = IPv4Address | IPv6Address
Networks = Sequence[IPv4Network | IPv6Network]

_LOOPBACK = [ip_address("127.0.0.1"), ip_address("::1")]
_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")
#: Python before 3.11.10 takes most of this block for global.
_PROTOCOL_ASSIGNMENTS = IPv4Network("192.0.0.0/24")


def is_allowed(address: Address, allowed: Networks) -> bool:
    address = _carried_ipv4(address) or address
    if any(address in network for network in allowed):
        return True
    if isinstance(address, IPv6Address):
        return address.is_global and address in _GLOBAL_UNICAST
    return address.is_global and not address.is_multicast and address not in _PROTOCOL_ASSIGNMENTS


def _carried_ipv4(address: Address) -> IPv4Address | None:
    if isinstance(address, IPv4Address):
        return None
    if address in _NAT64:
        return IPv4Address(address.packed[-4:])
    return address.ipv4_mapped or address.sixtofour


def check_url(url: httpx.URL, allowed: Networks) -> None:
    """Refuses what the URL itself gives away. A name is judged at each delivery, when it is looked up."""
    if url.userinfo:
        raise BadInputError("url: leave out the user and password; the signature proves the sender")
    host = url.host.rstrip(".")
    addresses: list[Address] = _LOOPBACK if host == "localhost" or host.endswith(".localhost") else []
    with suppress(ValueError):
        addresses = [ip_address(host)]
    if addresses:
        allowed_of(host, addresses, allowed)


def look_up(url: httpx.URL) -> list[Address]:
    found = socket.getaddrinfo(url.raw_host, None, type=socket.SOCK_STREAM)
    return list(dict.fromkeys(ip_address(entry[4][0]) for entry in found))


def allowed_of(host: str, addresses: Iterable[Address], allowed: Networks) -> list[Address]:
    if permitted := [address for address in addresses if is_allowed(address, allowed)]:
        return permitted
    raise BadInputError(
        f"url: {host} is a private or loopback address; "
        "the operator can allow it in FLUXLEDGER_WEBHOOK_ALLOWED_NETWORKS"
    )
