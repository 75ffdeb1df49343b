"""Starting the dashboard's server."""

import ipaddress
import os
import socket
from argparse import Namespace

from kboost.engine.runtime.executors import open_workers
from kboost.io.read import read_network
from kboost.io.samples import app_folder
from kboost.model.errors import InputError

EVERY_INTERFACE = ("0.0.0.0", "::", "")
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")


def launch_dashboard(arguments: Namespace) -> int:
    """Faults in the arguments are reported here, in the terminal, before the server starts."""
    _check_address(arguments.address, arguments.port)
    with open_workers(arguments.threads, arguments.scheduler):
        pass
    source = arguments.network
    if source is not None:
        read_network(source)
        if os.path.isfile(path := os.path.expanduser(source)):
            source = os.path.abspath(path)
    settings = {"OPEN": source, "SCHEDULER": arguments.scheduler, "THREADS": arguments.threads}
    os.environ |= {f"KBOOST_{name}": str(value) for name, value in settings.items() if value}

    os.chdir(app_folder())
    from kboost.dashboard.shell.server import serve

    serve(server_flags(arguments.address, arguments.port))
    return 0


def server_flags(address: str, port: int | None) -> list[str]:
    """Streamlit's settings for listening on this address."""
    shown = "localhost" if address in EVERY_INTERFACE else address
    flags = [
        f"--server.address={address}",
        f"--browser.serverAddress={shown}",  # or Streamlit asks a web service for our address
        "--browser.gatherUsageStats=false",
    ]
    if port is not None:
        flags.append(f"--server.port={port}")
    if not os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS"):
        # On loopback, any other name is a web page that has pointed its own name at this computer.
        hosts = dict.fromkeys((*LOOPBACK_NAMES, address)) if _is_loopback(address) else ["*"]
        flags += [f"--server.allowedHosts={host}" for host in hosts]
    return flags


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address.lower() == "localhost"


def _check_address(address: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= 65535:
        raise InputError(f"A port is a number from 1 to 65535, not {port}.")
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port or 0), family=family).close()
    except (OSError, TypeError) as error:
        place = address if port is None else f"{address}, port {port}"
        cause = (
            os.strerror(number)
            if (number := getattr(error, "errno", 0) or 0) > 0
            else "unknown address"
        )
        raise InputError(f"Cannot listen on {place}: {cause}.") from None
