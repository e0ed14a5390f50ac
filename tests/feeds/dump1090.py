"""A real dump1090 that relays what it is sent, on loopback."""

import subprocess
from typing import NamedTuple

from tests.support.lab import Port


class Ports(NamedTuple):
    beast_in: Port
    beast_out: Port
    avr_out: Port
    sbs_out: Port


def start_dump1090(lab, program, *settings):
    ports = Ports(lab.port(), lab.port(), lab.port(), lab.port())
    arguments = [program, "--net-only", "--net-verbatim", "--quiet"]
    arguments += ["--net-bind-address", "127.0.0.1", "--net-ri-port", "0"]
    for name, port in zip(("bi", "bo", "ro", "sbs"), ports, strict=True):
        port.reservation.close()
        arguments += [f"--net-{name}-port", str(port.place[1])]
    lab.start([*arguments, *settings], stdout=subprocess.DEVNULL)
    return ports
