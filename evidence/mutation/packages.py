"""What is measured, and with which tests. Tests left out here can only cover and kill more."""

import hashlib
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "services/pasaj"


class Package(NamedTuple):
    files: list[Path]
    tests: list[str]  # pytest's arguments


def _files(folder: str, without: tuple[str, ...] = ()) -> list[Path]:
    return [path for path in sorted((SOURCE / folder).glob("*.py")) if path.stem not in ("__init__", *without)]


PACKAGES = {
    "link": Package(
        [SOURCE / f"wire/{name}.py" for name in ("link", "peer", "node", "commands", "latches", "difference")],
        ["tests/wire", "--ignore=tests/wire/test_line.py", "--ignore=tests/wire/test_interface.py"],
    ),
    "concentrator": Package(_files("concentrator"), ["tests/concentrator"]),
    "controller": Package(_files("controller"), ["tests/crossing"]),
    "interlocking": Package(_files("interlocking", without=("adapter", "mirror", "rbc")), ["tests/interlocking"]),
}


def module_of(path: Path) -> str:
    return ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts)


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:12]
