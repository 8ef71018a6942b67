"""Files as people type and save them, and files that are not what they should be."""

import gzip
import json
import unicodedata

import pytest

from files.samples import LINE, SCENARIO, changed
from pasaj.files.errors import UserError
from pasaj.line.reader import read_line
from pasaj.line.scenario import read_scenario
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
    "a time zone in capitals": LINE + "time_zone: EUROPE/bucharest\n",
    "UTF-16 with no mark, after a title": f"# Știri\n{LINE}".encode("utf-16-le"),
    "a mark of direction": LINE.replace("3+000", "\u200e3+000"),
    "a merge in other capitals": LINE.replace("kind: bat2", "<<: {Kind: sat}, kind: bat2"),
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


def test_an_alias_of_a_number_has_its_decimals(line_of):
    line = line_of(changed(LINE, "width_m: 8", "width_m: &w 8,5") + "reaction_s: *w\n")
    assert line.reaction_s == 8.5


def test_a_minus_may_be_a_word_processors(line_of):
    line = line_of(LINE + "gradient_permille: \u22122,5\nstops: {A: \u20130+200}")
    assert (line.gradient_permille, line.stops) == (-2.5, {"A": -200})


@pytest.mark.parametrize("spelling", ["ş", "s\u0326", "s\u0327"])
def test_a_scenario_may_spell_an_id_another_way_than_its_line(line_of, tmp_path, spelling):
    path = write(tmp_path / "scenario.yaml", changed(SCENARIO, "TN", f"Peri{spelling}"))
    assert read_scenario(path, line_of(changed(LINE, "TN", "Periș"))).events[0].target == "Periș"


def test_a_kilometre_post_is_exactly_its_metres(line_of):
    metres = [f"{n / 100:06.2f}" for n in range(10_000, 99_999, 701)]
    stops = line_of(single() | {"stops": {each: f"1+{each}" for each in metres}}).stops
    assert stops == {each: float(f"1{each}") for each in metres}


def test_romanian_capitals_in_windows_1250_are_not_taken_for_utf_8(line_of):
    assert line_of(changed(LINE, "Periș, gară", "PĂŞUNEA ŢÂŢĂ").encode("cp1250")).name == "PĂȘUNEA ȚÂȚĂ"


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
    "a spaced decimal comma": (LINE.replace("m: 8", "m: 8, 5"), "15: is '8, 5' one number.*decimal comma"),
    "a comma in text": (LINE.replace("id: TN,", "id: TN, name: Drum, lamps,"), "15: 'lamps' stands .*in quotes"),
    "digits after an id": (LINE.replace("id: TN,", "id: TN,5,"), "15: '5' stands between braces"),
    "no space after a colon": (LINE.replace("m: 8", "m:8"), "15: 'width_m:8' .*a space after the colon"),
    "two merges": (LINE.replace("kind: bat2", "<<: {kind: bat2}, <<: {kind: sat}"), "15: the key '<<' is given twice"),
    "one stop in two spellings": (LINE + "stops: {Periş: 1, Periș: 2}", "16: the key 'Periș' is given twice"),
    "signed thousands": (LINE + "stops: {A: -1.500}", "16: .*kilometres or metres"),
    "an escape for the terminal": (LINE + 'reaction_s: "\\e[2J"', r"16: reaction_s: '\\x1b\[2J' is not a number"),
    "a list as a key": ("[a]: 1\n", "1: a key must be a single word"),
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
