"""Two machines of a test's own, as network namespaces, with a cable between them and no other way out."""

import os
import subprocess
import sys

import pytest

from support.live import find_program

_GET = """
import http.client, sys
connection = http.client.HTTPConnection("127.0.0.1", int(sys.argv[1]))
connection.request("GET", sys.argv[2], headers={"Authorization": f"Bearer {sys.argv[3]}"})
sys.stdout.buffer.write(connection.getresponse().read())
"""
_AS_ROOT = os.geteuid() == 0


class Machine:
    """`inside` is what to put before a command. It lasts as long as the lab."""

    def __init__(self, lab, address, *unshare):
        holder = lab.start(*unshare, "sh", "-c", "echo made; exec sleep infinity")
        holder.says("made")
        self.address, self.pid = address, holder.popen.pid
        user = [] if _AS_ROOT else ["--user", "--preserve-credentials"]
        self.inside = [find_program("nsenter"), f"--target={self.pid}", "--net", *user]

    def ip(self, command):
        subprocess.run([*self.inside, find_program("ip"), *command.split()], check=True)

    def get(self, port, path, token):
        """From its own loopback."""
        return subprocess.check_output([*self.inside, sys.executable, "-IS", "-c", _GET, str(port), path, token])


class Cable:
    def __init__(self, lab):
        if sys.platform != "linux":
            pytest.skip("network namespaces need Linux")
        unshare = [find_program("unshare"), "--net", *([] if _AS_ROOT else ["--map-root-user"])]
        tried = subprocess.run([*unshare, find_program("ip"), "link", "add", "type", "veth"], capture_output=True)
        if tried.returncode:
            pytest.skip(f"this machine allows no network namespace with a veth pair: {tried.stderr.decode().strip()}")
        one = Machine(lab, "192.0.2.1", *unshare)
        other = Machine(lab, "192.0.2.2", *one.inside, *unshare[:2])
        self.ends = one, other
        one.ip(f"link add cable type veth peer name cable netns {other.pid}")
        for end in self.ends:
            for command in (f"address add {end.address}/24 dev cable", "link set cable up", "link set lo up"):
                end.ip(command)

    def cut(self):
        """Packets go to a card that is not there. Unlike a link that is down, that gives their sender no error."""
        for end, far in (self.ends, self.ends[::-1]):
            end.ip(f"neighbour replace {far.address} lladdr 02:00:00:00:00:00 dev cable nud permanent")

    def heal(self):
        for end, far in (self.ends, self.ends[::-1]):
            end.ip(f"neighbour delete {far.address} dev cable")
