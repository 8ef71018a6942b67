"""The workbook, the CSV and the page, each opened with a reader of its own."""

import csv
import io
import re
import shutil

import openpyxl
import pytest
from playwright.sync_api import sync_playwright

from pasaj.report.page import as_html
from pasaj.report.sheets import as_csv, as_xlsx
from pasaj.report.words import Language
from support.lines import single
from support.stations import changed, large, situations, station

BOTH = {"train_control": ["indusi", "etcs"]}
LAST = ["Secțiune de avertizare", "Distanță de avertizare [m]", "Descriere regim de viteză pe distanța de avertizare"]
LAST += ["Timp de avertizare [s]", "Deschidere la eliberarea secțiunii", "Observații / Justificări"]
DFU_COLUMNS = ["Nr. crt.", "Parcurs", "DFu [m]", "Semnal de acoperire", *LAST]
DFS_COLUMNS = ["Nr. crt.", "Parcurs", "DFs [m]", "Poz. Km Locația A", "Poz. Km Locația B", *LAST]
MARKUP = '<img src="x">&amp;{0}</svg>'


def workbook(plan, language=Language.EN):
    return openpyxl.load_workbook(io.BytesIO(as_xlsx(plan, language)))


def csv_rows(plan, language=Language.EN):
    content = as_csv(plan, language)
    assert content.startswith(b"\xef\xbb\xbf") and content.endswith(b"\r\n")
    text = io.StringIO(content.decode("utf-8-sig"), newline="")
    return list(csv.reader(text, delimiter=";" if language is Language.RO else ","))


@pytest.mark.clause("WD tables")
def test_the_workbook_has_both_tables_in_cfrs_columns(planned):
    book = workbook(planned(station(12_100, **BOTH)), Language.RO)
    assert book.sheetnames == ["DFu", "DFs", "Parcursuri", "Constatări"]
    dfu, dfs = ([list(row) for row in book[name].values] for name in ("DFu", "DFs"))
    assert dfu[2][0] == dfs[2][0] == "Viteza proiectată a liniei: 72 km/h."
    assert (dfu[4], dfs[4]) == (DFU_COLUMNS, DFS_COLUMNS)
    run, rest = (
        "TN, linia II, sens crescător, X-XII + XII-Y",
        ["S9000", 3100, "constant 72 km/h pe 3100 m (155 s)", 155],
    )
    assert dfu[5][:9] == [1, run, 1200, "XII, prevestit de X", *rest, "S12090"]
    assert dfs[5][:10] == [1, run, 343.6, "11+406,4", "11+706,4", *rest, "S12090"]
    assert dfu[5][9].splitlines() == [
        "WD 5.1.2.5: 50 s până la semnalul X, necesar 25 s.",
        "Avertizarea depășește cele 120 s recomandate de WD 3.1.",
        "Mutarea joantei de la km 9+000 la km 9+460 ar economisi 460 m și 23 s (WD 1(5)).",
    ]


@pytest.mark.parametrize(("system", "sheet"), [("indusi", "DFu"), ("etcs", "DFs")])
def test_only_a_system_in_use_has_a_table(planned, system, sheet):
    assert workbook(planned(single() | {"train_control": [system]})).sheetnames == [sheet, "Findings"]


def test_each_table_has_the_time_of_its_own_trains(planned):
    line = changed(station(12_100, **BOTH), "points", "2", turnout="1/9 R300")
    book = workbook(planned(line))
    without, with_etcs = (workbook(planned(line | {"train_control": [each]})).active for each in ("indusi", "etcs"))
    assert book["DFu"]["H7"].value == without["H7"].value > book["DFs"]["I7"].value == with_etcs["I7"].value


def test_without_signals_the_fault_signal_covers(planned):
    assert workbook(planned(single()))["DFu"]["D6"].value == "TN.I.up\n2000 Hz inductor at km 1+745"


def test_romanian_csv_has_semicolons_and_decimal_commas(planned):
    plan = planned(station(12_100, **BOTH))
    rows = csv_rows(plan, Language.RO)
    assert DFU_COLUMNS in rows
    assert rows[rows.index(DFS_COLUMNS) + 1][2:7] == ["343,6", "11+406,4", "11+706,4", "S9000", "3100,0"]
    assert ["343.6", "11+406.4", "11+706.4", "S9000", "3100.0"] in [row[2:7] for row in csv_rows(plan)]


@pytest.mark.parametrize("name", situations())
def test_every_situation_can_be_told_in_romanian(planned, name):
    text = as_html(planned(situations()[name]), Language.RO).decode().split("</style>")[1]
    assert not re.search(r"[şţŞŢ]|\b(the|of|to|and|signal|nan|inf|None)\b", re.sub(r"<[^>]*>", " ", text))


@pytest.mark.parametrize(
    ("name", "in_csv"),
    [
        *((name, f"'{name}") for name in ("=1+1", "+A1", "-A1", "@SUM(A1)")),
        *((name, f'="{name}"') for name in ("023", "1-3", "1/2", "1E3", "1,5", "MAR1", "true")),
        *((name, name) for name in ("1C", "E1", 'a;"b", c', "{=A1}", "mailto:a")),
    ],
)
def test_users_text_stays_text_in_a_spreadsheet(planned, name, in_csv):
    plan = planned(changed(single() | {"name": name}, "sections", "S2", id=name))
    sheet = workbook(plan)["DFu"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in (sheet["A1"], sheet["E6"])] == [
        (name, "s", None)
    ] * 2
    assert [csv_rows(plan, language)[6][4] for language in Language] == [in_csv] * 2


@pytest.fixture(scope="module")
def page():
    if (chromium := shutil.which("chromium")) is None:
        pytest.skip("chromium is not on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1032, "height": 700})  # A4 within its margins
        page.set_default_timeout(300_000)  # it runs at the lowest priority
        yield page
        browser.close()


@pytest.mark.xdist_group("design page")
def test_the_page_stands_alone_and_keeps_markup_as_text(page, planned):
    line = station(12_100, **BOTH) | {"name": MARKUP, "note": MARKUP}
    changed(
        changed(changed(line, "crossings", "TN", id=MARKUP), "signals", "XII", id=MARKUP), "sections", "IIC", id=MARKUP
    )
    plan = planned(line)
    html = as_html(plan, Language.EN).decode()
    page.set_content(html)
    assert page.locator("script, img, link, iframe, [src], [href]").count() == 0
    assert "url(" not in html and "@import" not in html
    assert page.locator("h1").inner_text() == MARKUP
    titles = ["Trains without ETCS (DFu)", "Trains with ETCS (DFs)", "Findings", "Routes of ST", "Approaches"]
    assert page.locator("h2").all_inner_texts() == titles
    assert page.locator("svg").count() == len(plan.rows)
    first = page.locator("svg").first
    assert first.locator(".name").all_text_contents() == ["Trigger", "X", MARKUP, "A", "B", "Fault signal · C", MARKUP]
    assert {"S9000", MARKUP, "3100 m, 155 s", "DFu 1200 m"} <= set(first.locator("text").all_text_contents())
    assert (first.locator(".speed").count(), first.locator(".guard").count()) == (2, 2)


COLLISIONS = """() => [...document.querySelectorAll("svg")].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
    const outside = box => box.left < frame.left || box.right > frame.right || box.bottom > frame.bottom;
    return texts.filter(([, a], n) => outside(a) || texts.slice(0, n).some(([, b]) => meet(a, b))).map(([s]) => s);
})"""


@pytest.mark.xdist_group("design page")
@pytest.mark.parametrize("language", Language)
def test_no_label_of_a_drawing_touches_another_or_is_cut_off(page, planned, language):
    crowded = changed(changed(station(11_360, **BOTH), "signals", "XII", id="W" * 90), "sections", "2SI", id="Ș" * 60)
    for line in (large(5, 12, **BOTH), crowded, station(12_700, block="none", **BOTH)):
        page.set_content(as_html(planned(line), language).decode())
        assert page.evaluate(COLLISIONS) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 1032
