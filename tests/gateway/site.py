"""A hut's gateway, its Modbus TCP server and the services, as real processes. The simulated field has the signals."""

import os
import re

from gateway.rig import in_hut
from support.command import PASAJ, pasaj, write
from support.live import free_port, short_line


class Site:
    """Both modules are units of one server. One has a gap in its coils, and a coil for its watchdog."""

    def __init__(self, lab):
        self._lab, self.port, self._keyboard = lab, free_port(), lab.folder / "keyboard"
        os.mkfifo(self._keyboard)
        write(lab.line, in_hut(short_line()))
        text = pasaj("gateway", lab.line, "--template", "--hut", "h").stdout
        text = re.sub(r"port: 502(\d)\n    unit: 1", rf"port: {self.port}\n    unit: 1\1", text)
        text = re.sub(r"bell.strike: \d+", "bell.strike: 100", text).replace("holding_register: 0", "coil: 200")
        self.map = write(lab.folder / "map.yaml", text)

    def start(self, *services):
        """Returns the gateway."""
        lab = self._lab
        self.broker = broker = free_port()
        lab.mosquitto(broker)
        assert pasaj("keys", lab.line, "--state", lab.state).returncode == 0
        for service in services:
            lab.run(service, [broker], *(["--trace", lab.trace_file] if service == "field" else []))
        options = ["--state", lab.state, f"--broker=mqtt://127.0.0.1:{broker}"]
        return lab.start(*PASAJ, "gateway", lab.line, self.map, *options)

    def serve(self, program=PASAJ):
        with_keyboard = ["sh", "-c", 'exec "$@" <>"$0"', self._keyboard]
        server = self._lab.start(*with_keyboard, *program, "bench", self._lab.line, self.map)
        server.says("Serving")
        return server

    def type(self, *lines):
        self._keyboard.write_text("".join(f"{line}\n" for line in lines))
