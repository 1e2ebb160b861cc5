import random
import socket

from django.core.management import CommandError

LOOPBACK = "127.0.0.1"
# Below the ports of outgoing connections, so that none takes a service's while it restarts.
_QUIET_PORTS = range(15000, 32000)


def reserve(port: int, host: str = LOOPBACK) -> socket.socket:
    """A bound socket. Until it listens, clients are refused and not kept waiting."""
    reserved = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    reserved.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        reserved.bind((host, port))
    except (OSError, OverflowError) as error:
        reserved.close()
        cause = getattr(error, "strerror", "there is no such port")
        raise CommandError(
            f"Port {port} on {host} cannot be used: {cause}. Choose another with --port."
        ) from None
    return reserved


def free_port() -> int:
    for port in random.SystemRandom().sample(_QUIET_PORTS, 100):
        with socket.socket() as trial:
            try:
                trial.bind((LOOPBACK, port))
            except OSError:
                continue
        return port
    raise CommandError(f"No free port was found on {LOOPBACK}.")
