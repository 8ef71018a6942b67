"""What can be said of the deployment's files without running them."""

import re
import shutil
import subprocess
import tomllib

import pytest

from support.deployment import ROOT, UNITS, compose_services, unit

SERVICES = compose_services()
HUT = sorted(path.stem for path in UNITS.glob("*.service"))


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done


def test_compose_accepts_the_file():
    """Debian 12 has version 1, which knows no `name`. Neither version needs an engine for this."""
    text = (ROOT / "docker-compose.yml").read_text().replace("\nname: pasaj\n", "\n")
    program = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
    run(*program, "--file", "-", "config", "--quiet", input=text, cwd=ROOT)


@pytest.mark.parametrize("name", SERVICES)
def test_a_container_is_confined_and_comes_back(name):
    service, version = SERVICES[name], tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert re.fullmatch(rf"pasaj:{version}|postgres:\d+\.\d+-\w+", service["image"])
    assert service["user"] in ("10001:10001", "999:999")
    assert (service["read_only"], service["cap_drop"]) == (True, ["ALL"])
    assert service["logging"]["options"]["max-size"]
    assert all(port.startswith("127.0.0.1:") for port in service.get("ports", ()))
    assert name == "init" or (service["restart"] == "unless-stopped" and service["healthcheck"]["test"])


def test_a_volume_is_mounted_by_init_and_one_service():
    mounted = [each.split(":")[0] for name in SERVICES.keys() - {"init"} for each in SERVICES[name]["volumes"]]
    assert "secrets" not in mounted
    assert {each for each in mounted if mounted.count(each) > 1} == {"./deploy/compose/example", "postgres-socket"}


def test_the_image_gives_its_user_every_folder_that_a_volume_is_written_at():
    """Otherwise Docker makes the volume root's."""
    owned = re.search(r"(?s)install -d -o pasaj -g pasaj (.*?[^\\])\n", (ROOT / "Dockerfile").read_text())[1].split()
    mounts = [each.split(":") for name in SERVICES.keys() - {"postgres"} for each in SERVICES[name]["volumes"]]
    assert {target for _, target, *read_only in mounts if not read_only} == set(owned) - {"\\"}


def test_systemd_accepts_the_units(tmp_path):
    """It wants each program to exist, and only warns of a setting that it does not know."""
    shutil.copytree(UNITS, tmp_path, dirs_exist_ok=True)
    for path in tmp_path.glob("*.service"):
        path.write_text(re.sub(r"ExecStart=\S+", "ExecStart=/bin/true", path.read_text()))
    assert (
        "pasaj" not in run("systemd-analyze", "verify", *tmp_path.glob("*.target"), *tmp_path.glob("*.service")).stderr
    )


@pytest.mark.parametrize("name", HUT)
def test_a_unit_is_confined_and_never_gives_up(name):
    run("systemd-analyze", "security", "--offline=true", "--threshold=15", UNITS / f"{name}.service")
    settings = unit(name)
    assert (settings["Type"], settings["Restart"], settings["StartLimitIntervalSec"]) == ("notify", "always", "0")
    assert not {"Requires", "BindsTo", "RestartPreventExitStatus"} & settings.keys()
    assert f"u {settings['User']} -\n" in (UNITS / "sysusers.conf").read_text()
