"""docs/interface.md is true, and `buf breaking` guards the protos."""

import hashlib
import hmac
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support.command import write

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs/interface.md"


def generate_docs(*arguments):
    return subprocess.run([sys.executable, ROOT / "scripts/generate-docs", *arguments], capture_output=True, text=True)


def test_the_generated_tables_are_up_to_date():
    done = generate_docs("--check")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_table_that_has_drifted_is_caught(tmp_path):
    page = write(tmp_path / "page.md", PAGE.read_text().replace("| 1800 |", "| 1900 |", 1))
    assert generate_docs("--check", page).returncode == 1


def test_the_worked_example_holds_without_any_code_of_ours():
    block = PAGE.read_text().partition("generated: example")[2].split("```")[1]
    parts = dict(re.findall(r"^(\w+) +(.*(?:\n +.*)*)", block, re.MULTILINE))
    topic = parts.pop("topic").encode("ascii")
    key, payload, envelope, signed, mac, frame = map(bytes.fromhex, parts.values())
    assert signed == topic + b"\0" + envelope
    assert mac == hmac.new(key, signed, hashlib.sha256).digest()[:16]

    def field(number, content):
        assert len(content) < 128
        return bytes([number << 3 | 2, len(content)]) + content

    assert envelope.endswith(field(9, payload))
    assert frame == field(1, envelope) + field(2, field(1, b"controller") + field(2, mac))


@pytest.mark.parametrize(
    ("planted", "complaint"),
    [
        ("uint64 sequence = 3;\n  uint32 added = 100;", ""),
        ("uint64 sequence = 30;", 'field "3" with name "sequence" on message "Envelope" was deleted'),
        ("string sequence = 3;", 'with name "sequence" on message "Envelope" changed type'),
    ],
)
def test_a_break_of_the_contract_is_caught_and_an_addition_is_not(tmp_path, planted, complaint):
    """In a copy with no git history."""
    shutil.copytree(ROOT / "proto", tmp_path / "proto")
    shutil.copy(ROOT / "buf.yaml", tmp_path)
    link = tmp_path / "proto/pasaj/v1/link.proto"
    write(link, link.read_text().replace("uint64 sequence = 3;", planted))
    command = [Path(sys.executable).with_name("buf"), "breaking", "--against", "proto/baseline.binpb"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, complaint in done.stdout) == (100 if complaint else 0, True), done.stdout
