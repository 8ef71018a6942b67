"""One Node-RED process, with a flow of three nodes for each hop: in, a function of a line or two, out."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from pasaj.hosts.mqtt import Broker
from relays import HTTP, Hop

HERE = Path(__file__).resolve().parent


def install() -> None:
    npm, mark = shutil.which("npm") or sys.exit("npm is not on PATH"), HERE / "node_modules" / "installed"
    if not mark.exists() or mark.stat().st_mtime < (HERE / "package-lock.json").stat().st_mtime:
        subprocess.run([npm, "ci", "--silent", "--ignore-scripts", "--no-audit"], cwd=HERE, check=True)
        mark.touch()


def command(folder: Path, broker: Broker, hops: list[Hop], port: int) -> list[str]:
    flows: list[dict[str, object]] = [
        {"id": "flow", "type": "tab"},
        {"id": "broker", "type": "mqtt-broker", "broker": broker.host, "port": broker.port, "protocolVersion": 4},
    ]
    mqtt = {"broker": "broker", "qos": "0"}
    for number, hop in enumerate(hops):
        source = mqtt | {"type": "mqtt in", "topic": hop.source, "datatype": "buffer"}
        target, code = mqtt | {"type": "mqtt out", "topic": hop.target}, ""
        if hop.source == HTTP:
            source, code = {"type": "http in", "method": "post", "url": "/confirm"}, "flow.set('res', msg.res);"
        if hop.target == HTTP:
            target, code = {"type": "http response"}, "msg.res = flow.get('res');"
        function = {"type": "function", "func": f"{code} msg.payload = Buffer.alloc({hop.size}); return msg;"}
        for place, node in enumerate((source, function, target)):
            wires = [[f"n{number}-{place + 1}"]] if node is not target else []
            flows.append({**node, "id": f"n{number}-{place}", "z": "flow", "wires": wires})
    (folder / "flows.json").write_text(json.dumps(flows))
    (folder / "flows_cred.json").write_text(json.dumps({"broker": {"user": broker.user, "password": broker.password}}))
    program = HERE / "node_modules" / "node-red" / "red.js"
    return ["node", str(program), f"--settings={HERE / 'settings.js'}", f"--userDir={folder}", f"--port={port}"]
