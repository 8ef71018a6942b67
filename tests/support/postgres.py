"""A real PostgreSQL server of the tests' own, on loopback."""

import itertools
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psycopg

from support.live import free_port, until

PASSWORD = "a-test's-password"


def _programs():
    on_path = shutil.which("initdb")
    found = [Path(on_path).resolve()] if on_path else sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    assert found, "PostgreSQL is missing: run scripts/system-packages"
    return found[-1].parent


class Postgres:
    def __init__(self):
        self.port = free_port()
        self._folder = Path(tempfile.mkdtemp(prefix="pasaj-postgres-"))
        self._names = (f"test{number}" for number in itertools.count())
        self._options = {"cwd": self._folder, "stdout": subprocess.DEVNULL}
        self._server = None
        (self._folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:  # it refuses to run as root
            nobody = pwd.getpwnam("nobody")
            self._options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (self._folder, self._folder / "password"):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        settings = ["-U", "pasaj", "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run([_programs() / "initdb", "-D", "data", *settings], check=True, **self._options)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()
        shutil.rmtree(self._folder)

    def start(self):
        settings = ["-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F", "-c", "timezone=Europe/Bucharest"]
        command = [_programs() / "postgres", "-D", "data", *settings]
        self._server = subprocess.Popen(command, stderr=subprocess.DEVNULL, **self._options)
        until(self._answers)

    def crash(self):
        """With no checkpoint and no goodbye to its clients."""
        self._server.send_signal(signal.SIGQUIT)
        self._server.wait(30)

    def new_database(self):
        """Its address."""
        name = next(self._names)
        with psycopg.connect(self._address("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._address(name)

    def _address(self, name):
        return f"postgresql://pasaj:{PASSWORD}@127.0.0.1:{self.port}/{name}"

    def _answers(self):
        assert self._server.poll() is None, "PostgreSQL did not start"
        try:
            psycopg.connect(self._address("postgres")).close()
        except psycopg.OperationalError:
            return False
        return True
