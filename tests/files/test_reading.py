"""Files as people type and save them, and files that are not what they should be."""

import gzip
import json
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from files.samples import LINE, SCENARIO, changed
from pasaj.design.plan import read_plan
from pasaj.files.errors import UserError
from pasaj.line.reader import read_line
from pasaj.report.data import report
from support.command import write
from support.lines import single

SAME = {
    **{name: LINE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "utf-16-be with a mark": f"\ufeff{LINE}".encode("utf-16-be"),
    "cp1250": LINE.replace("ș", "ş").encode("cp1250"),
    "decomposed": unicodedata.normalize("NFD", LINE),
    "crlf": LINE.replace("\n", "\r\n"),
    "no-break spaces": LINE.replace(" ", "\xa0"),
    "zero-width space": LINE.replace("S1", "S1\u200b"),
    "document markers": f"---\n{LINE}...\n",
    "capitals": LINE.replace("kind: bat2", "Kind: BAT2"),
    "empty value": LINE + "speeds:\n",
    "positions": LINE.replace("3+000", "km 3 + 000").replace("1+500", "1500").replace("2+700", "2.7e3"),
    "merge": LINE.replace("kind: bat2", "<<: {kind: bat2, width_m: 5}"),
    "merges": LINE.replace("kind: bat2", "<<: [{kind: bat2}, {kind: sat, width_m: 5}]"),
    "alias": LINE.replace("to: 1+500", "to: &joint 1+500").replace("from: 1+500", "from: *joint"),
}


@pytest.mark.parametrize("form", SAME)
def test_another_spelling_is_the_same_line(line_of, form):
    assert line_of(SAME[form]) == line_of(LINE)


@pytest.mark.parametrize("layout", [{"indent": "\t"}, {"separators": (",", ":")}])
def test_json_is_read_in_any_layout(line_of, layout):
    line = single() | {"name": "Periș 🚂"}
    assert line_of(json.dumps(line, **layout)) == line_of(json.dumps(line, ensure_ascii=False))


@pytest.mark.parametrize("name", ["023", "1", "1.50", "no", "on", "true", "1e3", "0x1F", "2026-03-11", "14+200", "1_0"])
def test_an_id_stays_text(line_of, name):
    line = line_of(changed(LINE, "id: S2", f"id: {name}") + f"stops: {{{name}: 5}}\n")
    assert (line.sections[1].id, list(line.stops)) == (name, [name])


def test_a_decimal_comma_is_read_between_braces_too(line_of):
    line = line_of(changed(LINE, "at: 3+000, width_m: 8", "at: 3+000,5, width_m: 8,25") + "reaction_s: 1,5\n")
    assert (line.crossings[0].at, line.crossings[0].width_m, line.reaction_s) == (3000.5, 8.25, 1.5)


def test_a_kilometre_post_is_exactly_its_metres(line_of):
    metres = [f"{n / 100:06.2f}" for n in range(10_000, 99_999, 701)]
    stops = line_of(single() | {"stops": {each: f"1+{each}" for each in metres}}).stops
    assert stops == {each: float(f"1{each}") for each in metres}


def test_romanian_capitals_in_windows_1250_are_not_taken_for_utf_8(line_of):
    assert line_of(changed(LINE, "Periș, gară", "PĂŞUNEA ŢÂŢĂ").encode("cp1250")).name == "PĂȘUNEA ȚÂȚĂ"


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
BROKEN = {
    "empty": ("", "1: the file is empty"),
    "comments only": ("# nothing\n", "1: the file is empty"),
    "a list": ("- 1\n", "1: the file: expected keys with values"),
    "a tab": (LINE.replace("    signals", "\tsignals"), "11: not valid YAML: a tab"),
    "two documents": (f"{LINE}---\n{LINE}", "16: not valid YAML: a second document"),
    "a fence": (f"```yaml\n{LINE}```\n", "1: not valid YAML: .*Markdown"),
    "a colon in text": (LINE.replace("Periș,", "Periș:"), "2: not valid YAML: .*in quotes"),
    "an open brace": (LINE.replace("to: 1+500}", "to: 1+500"), "8: not valid YAML: .*line 7"),
    "an unknown alias": (LINE.replace("100", "*v", 1), "3: not valid YAML: .*alias"),
    "a list as a key": ("[a]: 1\n", "1: a key must be a single word"),
    "an alias bomb": (BOMB, r"\d+: aliases repeat more than"),
    "an alias of itself": ("a: &a [*a]\n", "1: not valid YAML: the alias .a has no whole value"),
    "deep": ("a: " + "[" * 30 + "]" * 30, "1: nested too deeply"),
    "very deep": ("- " * 5000, "1: nested too deeply"),
    "no such character": ('name: "\\UFFFFFFFF"', "1: not valid YAML"),
    "half a character": ('format: 1\nname: "\\ud83d"', "2: an escape stands for half a character"),
    "a control character": (LINE.replace("100", "\x01", 1), "3: holds a control character"),
    "binary": (gzip.compress(LINE.encode(), mtime=0), "1: .*text file"),
    "damaged UTF-8": (LINE.encode().replace(b"S3", b"S\xeb"), "9: the byte 0xEB .*save it as UTF-8"),
    "another code page": (LINE.replace("Periș, gară", "Видин").encode("cp1251"), "2: .*save it as UTF-8"),
    "cut UTF-16": (LINE.encode("utf-16")[:-1], "15: .*save it as UTF-8"),
}


@pytest.mark.parametrize("form", BROKEN)
def test_a_broken_file_is_refused_with_line_and_cause(line_of, form):
    content, message = BROKEN[form]
    with pytest.raises(UserError, match=rf"line\.yaml:{message}"):
        line_of(content)


def test_what_cannot_be_read_is_named(tmp_path):
    with (tmp_path / "huge.yaml").open("wb") as huge:
        huge.truncate(32 * 2**20 + 1)
    for name, cause in (("", "Is a directory"), ("none.yaml", "No such file"), ("huge.yaml", "limit of 32 MiB")):
        with pytest.raises(UserError, match=cause) as caught:
            read_line(tmp_path / name)
        assert str(caught.value).startswith(f"{tmp_path / name}: ")


SCRAPS = [*"{}[]:,-?&*!|>'\"#%\t\n\\ 09.", "", "<<: ", "~", "1e9", "!!binary ", "&a ", "*a", "---\n", "%YAML 1.1\n"]
EDITS = st.lists(
    st.tuples(st.integers(0, 999), st.integers(0, 6), st.sampled_from(SCRAPS).map(str.encode) | st.binary(max_size=2)),
    min_size=1,
    max_size=3,
)


def mutated(text, edits):
    content = text.encode()
    for at, length, scrap in edits:
        at %= len(content)
        content = content[:at] + scrap + content[at + length :]
    return content


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(edits=EDITS)
def test_a_mutated_file_is_read_or_refused_by_name(folder, scenario_of, edits):
    for name, read in (
        ("line.yaml", lambda: report(read_plan(write(folder / "line.yaml", mutated(LINE, edits))))),
        ("scenario.yaml", lambda: scenario_of(mutated(SCENARIO, edits))),
    ):
        try:
            read()
        except UserError as error:
            assert str(error).startswith(f"{folder / name}:")
