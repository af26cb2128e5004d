"""The socket a site listens on. The supervisor holds it, so requests wait out a restart."""

import errno
import http.client
import socket
import time
from argparse import ArgumentTypeError

from rbccalc.errors import InputError

LOOPBACK = "127.0.0.1"
HEALTH_PATH = "/health"
# A site that was just killed needs a moment to let go of its port.
SECONDS_TO_WAIT_FOR_PORT = 2


def port_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) <= 65535):
        raise ArgumentTypeError("must be a whole number from 0 to 65535")
    return int(text)


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    deadline = time.monotonic() + SECONDS_TO_WAIT_FOR_PORT
    while True:
        try:
            return socket.create_server((host, port), family=family, backlog=2048)
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise InputError(f"Cannot listen on {host}: {error.strerror}.") from None
            if time.monotonic() > deadline:
                raise InputError(
                    f"Port {port} is already in use. Stop what is using it, or choose another "
                    "with --port."
                ) from None
        time.sleep(0.1)


def local_address(listener: socket.socket) -> str:
    """The host and port at which this machine reaches the socket."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def answers(listener: socket.socket) -> bool:
    connection = http.client.HTTPConnection(local_address(listener), timeout=1)
    try:
        connection.request("GET", HEALTH_PATH)
        return connection.getresponse().status == http.client.OK
    except (OSError, http.client.HTTPException):
        return False
    finally:
        connection.close()
