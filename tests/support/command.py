"""The pasaj command, as its users run it."""

import json
import re
import subprocess
import sys

PASAJ = [sys.executable, "-m", "pasaj"]


def write(path, content):
    """Text and bytes as they are, anything else as JSON, which is YAML too."""
    text = content if isinstance(content, str | bytes) else json.dumps(content, indent=1)
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path


def pasaj(*arguments, **options):
    done = subprocess.run([*PASAJ, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)
    done.stderr = without_progress(done.stderr)
    return done


def without_progress(stderr):
    """Whether a simulation reports its progress depends on how busy the machine is."""
    return re.sub(r"(?m)^simulated [\d:]+ of [\d:]+ \(\d+%\)\n", "", stderr)
