"""docker-compose.yml and the systemd units, as their tools read them."""

import re
from pathlib import Path

from ruamel.yaml import YAML

ROOT = Path(__file__).parents[2]
UNITS = ROOT / "deploy/systemd"


def compose_services():
    """With each variable at its default."""
    text = re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", (ROOT / "docker-compose.yml").read_text())
    assert "$" not in text
    return YAML(typ="safe").load(text)["services"]


def unit(name):
    """Its settings, with the common ones, and with its specifiers filled in."""
    text = (UNITS / f"{name}.service").read_text() + (UNITS / "pasaj-hut-.service.d/common.conf").read_text()
    return dict(re.findall(r"(?m)^(\w+)=(.*)", text.replace("%N", name).replace("%S", "/var/lib")))
