"""Network addresses: those that a token may be used from, and those that a webhook may go to."""

from collections.abc import Collection
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address, ip_network

Address = IPv4Address | IPv6Address

# The only IPv6 range given out for public hosts. Those that embed IPv4 mostly lie outside it.
_GLOBAL_UNICAST = ip_network("2000::/3")
# Special ranges that some releases of Python count as global.
_SPECIAL = ("192.0.0.0/24", "192.88.99.0/24", "2001::/23", "2002::/16", "3fff::/20")


def network_of(text: str) -> str:
    """An address or a network in its usual spelling."""
    try:
        if "%" not in text:
            return str(ip_network(text))
    except ValueError:
        pass
    raise ValueError(f"{text[:50]} is not an address or a network, such as 192.0.2.0/24.")


def is_within(address: str, networks: Collection[str]) -> bool:
    found = _read(address)
    return found is not None and any(found in ip_network(network) for network in networks)


def forwarded_from(peer: str, forwarded: str, proxies: int) -> str:
    """Each proxy appends whom it heard from, so anything further left is the caller's own claim."""
    hops = [*(hop.strip() for hop in forwarded.split(",")), peer]
    found = _read(hops[-1 - proxies]) if proxies < len(hops) else None
    return str(found or peer)


def neighbourhood(address: str) -> str:
    """What counts as one caller: an IPv4 address, or the /64 that one IPv6 host can roam in."""
    found = _read(address)
    if isinstance(found, IPv6Address):
        return str(IPv6Network((int(found), 64), strict=False))
    return str(found)


def is_public(address: str) -> bool:
    found = _read(address)
    if found is None or is_within(address, _SPECIAL):
        return False
    if isinstance(found, IPv6Address) and found not in _GLOBAL_UNICAST:
        return False
    return found.is_global and not found.is_multicast


def may_receive_webhooks(address: str, *, encrypted: bool, allowed: Collection[str]) -> bool:
    """A public address over https, or one in a network that the operator allows."""
    return is_within(address, allowed) or (encrypted and is_public(address))


def _read(text: str) -> Address | None:
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return (address.ipv4_mapped or address) if isinstance(address, IPv6Address) else address
