"""Plain processes that see the paths and ports of a deployment, so that its commands run unchanged.

Each is an ordinary user with a read-only root, on a network of the test's own that has no way out."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from support.deployment import ROOT
from support.live import until

PROGRAMS = Path(sys.executable).parent
_SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib64", "/etc/ld.so.cache", "/etc/alternatives"]
_PYTHON = [sys.base_prefix, sys.prefix, ROOT / "services"]


class Machines(ExitStack):
    """Each name has a loopback of its own, and an address on a bridge."""

    def __init__(self, lab, names):
        super().__init__()
        self._lab, self._etc = lab, lab.folder / "etc"
        self.addresses = {name: f"192.0.2.{number}" for number, name in enumerate(names, 2)}
        self._etc.mkdir()
        hosts = {"localhost": "127.0.0.1", **self.addresses}
        (self._etc / "hosts").write_text("".join(f"{address} {name}\n" for name, address in hosts.items()))
        (self._etc / "nsswitch.conf").write_text("hosts: files\n")
        (self._etc / "passwd").write_text("postgres:x:999:999::/:/bin/sh\npasaj:x:10001:10001::/:/bin/sh\n")
        bridge = "ip link add name hub up type bridge; ip address add 192.0.2.1/24 dev hub"
        self._holders = {None: self._hold(["unshare", "--map-root-user", "--net"], bridge)}
        for number, (name, address) in enumerate(self.addresses.items()):
            cable = f"ip link add name eth0 up type veth peer name port{number} netns {self._holders[None]}"
            plug = f"nsenter --target {self._holders[None]} --net ip link set port{number} master hub up"
            script = f"{cable}; {plug}; ip address add {address}/24 dev eth0; ip link set lo up"
            self._holders[name] = self._hold([*self.on(None), "unshare", "--net"], script)

    def _hold(self, command, script):
        """A namespace lasts as long as a process is in it."""
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        script = f"PATH=$PATH:/usr/sbin; {script}; echo; exec cat"
        holder = self.enter_context(subprocess.Popen([*command, "sh", "-ec", script], **pipes))
        assert holder.stdout.readline(), "this needs user namespaces, and the programs of scripts/system-packages"
        return holder.pid

    def on(self, name):
        """Goes before a command. None is the host, which has the bridge."""
        return ["nsenter", "--target", str(self._holders[name]), "--user", "--net", "--preserve-credentials"]

    def confine(self, name, user, environment, mounts):
        """Goes before a command. A mount is its source, its target and whether it is writable."""
        words = ["bwrap", "--unshare-user", "--uid", user, "--gid", user, "--cap-drop", "ALL", "--die-with-parent"]
        words += ["--dev", "/dev", "--proc", "/proc", "--tmpfs", "/tmp", "--ro-bind", self._etc / "hosts", "/etc/hosts"]
        shown = [(path, path, False) for path in (*_SYSTEM, *_PYTHON) if Path(path).exists()]
        shown += [(self._etc / file, f"/etc/{file}", False) for file in ("passwd", "nsswitch.conf")]
        for source, target, writable in (*shown, *mounts):
            words += ["--bind" if writable else "--ro-bind", source, target]
        words += ["--remount-ro", "/", "--chdir", "/", "--clearenv"]
        for pair in environment.items():
            words += ["--setenv", *pair]
        return [*self.on(name), *map(str, words), *["--unshare-net"] * (name is None)]


def stop(process, number=signal.SIGTERM):
    """bwrap passes on its child's exit status, but no signal."""
    pid = process.popen.pid
    os.kill(int(subprocess.check_output(["ps", "-o", "pid=", "--ppid", str(pid)])), number)
    until(lambda: process.popen.poll() is not None)
    return process.popen.returncode
