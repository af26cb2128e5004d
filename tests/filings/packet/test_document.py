import re
from dataclasses import replace
from html import unescape

import pytest

from core.charts import bar_chart
from core.pdf import render_pdf
from filings.origins import Origin, Source
from filings.packet import document
from filings.packet.additions import Addition, Drawing, Table
from filings.packet.document import packet_html
from filings.packet.parts import LongAnswer
from filings.snapshot import Filer, Snapshot
from rbccalc.formula import check, compute
from rbccalc.formula.edition import reporting_years
from tests.support.capital import TYPED_ACL, typed_worksheet
from tests.support.cells import RCAT_2026, complete_cells, grid, no_exposure_cells
from tests.support.pdfs import needs_pango, page_texts, read_pdf

NAME = 'Société Générale Núñez & "Łódź" <b>Mutual</b>'
MARKUP = '</style><img src="x"> {{ 7 }} &amp; <script>alert(1)</script>'


def snapshot_of(cells, year=2026, name="Example Mutual", **fields):
    result = compute(year, cells)
    return Snapshot(Filer("99901", name), result, check(result), **fields)


def text_of(snapshot):
    body = packet_html(snapshot).partition("<body")[2].partition(">")[2]
    return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())


def titles_of(snapshot):
    return re.findall(r'<h2>(?:<span class="code">)?([^<]+)', packet_html(snapshot))


def test_pages_print_in_the_order_of_the_blank():
    assert titles_of(snapshot_of(complete_cells())) == [
        *("Contents", "PR002", "PR027A", "PR027B", "PR027BIII", "PR027BIV"),
        *("PR027C", "PR027CIII", "PR027CIV", "PR027D", "PR027", "PR027INTA", "SUPPORT"),
        *("Charts", "Answered queries", "Attachments"),
    ]


def test_lines_and_columns_are_numbered_as_on_the_blank():
    text = text_of(snapshot_of(complete_cells()))
    assert f"Total catastrophe risk (Rcat) ${RCAT_2026:,}" in text
    assert "(1) Direct and assumed (2) Net (3) Ceded amounts recoverable (4) Ceded" in text
    assert "(2) Worst year in 100 41,000,000 30,000,000 11,000,000 1,000,000" in text
    assert "(7) Contingent credit risk L(2) C(3) − L(2) C(4) 10,000,000 0.018 180,000" in text
    assert "Supporting information Supplementary: not a page of the NAIC's blank" in text


@pytest.mark.parametrize("year", reporting_years())
def test_every_amount_on_an_applicable_page_is_printed(year):
    snapshot = snapshot_of(complete_cells(year), year)
    html = packet_html(snapshot)
    for page_id in snapshot.result.applicable:
        section = html.partition(f'<h2><span class="code">{page_id}<')[2].partition("</section")[0]
        values = [
            snapshot.result.values.get(c.address)
            for c in snapshot.result.blank.pages[page_id].cells
        ]
        printed = re.findall(r'<td class="(?:given )?num[^"]*">([\d,]+)<', section)
        assert printed == [f"{value:,}" for value in values if isinstance(value, int)]


def test_an_unfinished_filing_shows_unknown_and_blank_and_never_zero():
    text = text_of(snapshot_of(grid("PR027A", 100, 20)))
    assert "Total catastrophe risk (Rcat) unknown" in text
    assert "(2) Worst year in 100 120 100 20 blank" in text
    assert "Hurricane Not answered Yes unknown" in text
    assert "Open findings Each error must be fixed" in text


def test_a_page_that_was_put_away_is_named_and_not_printed():
    cells = complete_cells() | grid("PR027BI", 7_654_322, 0, 5)
    text = text_of(snapshot_of(cells | {"SUPPORT.climate.approach": "frequency"}))
    assert "7,654,322" not in text
    assert "do not apply to this filing PR027BI, PR027BII, PR027CI, PR027CII, PR027INT " in text


def test_a_filer_with_no_exposure_gets_the_exemptions_and_no_peril_page():
    snapshot = snapshot_of(no_exposure_cells())
    assert titles_of(snapshot)[1:4] == ["PR027", "PR027INT", "SUPPORT"]
    assert "Earthquake No exposure Yes $0" in text_of(snapshot)


def test_the_capital_worksheet_prints_only_where_it_is_used():
    snapshot = snapshot_of(typed_worksheet())
    assert [title for title in titles_of(snapshot) if title.startswith("CAP")] == ["CAPITAL"]
    assert "Capital worksheet Supplementary" in text_of(snapshot)
    assert f"{TYPED_ACL:,}" in text_of(snapshot)


def test_an_answer_is_printed_under_its_query():
    snapshot = snapshot_of(complete_cells() | {"PR027A.2.1": 50_000_000})
    answered = replace(snapshot, answers={"does-not-foot:PR027A": "Ranked separately."})
    assert f"{snapshot.findings[0].message} Ranked separately." in text_of(answered)
    assert "Open findings" not in titles_of(answered)


def test_sources_are_listed_with_what_the_filer_overtyped():
    source = Source("model", "From losses.csv", (("Years", "10,000"),), lasting=True)
    filled = {"2.1": 41_000_000, "2.2": 29_000_000, "2.3": 11_000_000, "3.1": 61_500_000}
    origins = {f"PR027A.{place}": Origin(source, value) for place, value in filled.items()}
    text = text_of(snapshot_of(complete_cells(), origins=origins))
    assert (
        "(PR027A) Years 10,000 Cells PR027A: 2.1 to 2.3, 3.1 Changed by the filer "
        "From the source As filed PR027A line 2, column 2 29,000,000 30,000,000 Attachments"
    ) in text


def test_an_addition_follows_its_page_or_else_the_last(monkeypatch):
    def add(snapshot):
        blocks = [MARKUP, Table("", ("A",), [(MARKUP,)]), Drawing("D", bar_chart("D", {"a": 1}))]
        return [Addition("Tower", blocks, "PR027A"), Addition("Stray", [], "PR027INT")]

    monkeypatch.setattr(document, "additions", [add])
    snapshot = snapshot_of(complete_cells())
    titles = titles_of(snapshot)
    assert titles[titles.index("PR027A") + 1] == "Tower"
    assert titles[titles.index("SUPPORT") + 1] == "Stray"
    assert text_of(snapshot).count(MARKUP) == 2


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("a\n\t- b", ["a", "\t- b"]),
        ("a" + "\n " * 9000 + "\nb", ["a", "", "b"]),
        ("a" + " " * 9000 + "b", ["a" + " " * 40 + "b"]),
        ("z" * 2001, ["z" * 1000, "z" * 1000, "z"]),
    ],
    ids=["indent", "empty lines", "spaces", "one word"],
)
def test_a_pasted_narrative_keeps_every_character_but_spare_white_space(typed, printed):
    assert LongAnswer("1", "Why?", typed).paragraphs() == printed


@pytest.fixture(scope="module")
def awkward_pdf():
    words = " ".join(f"word{number}" for number in range(2500))
    cells = complete_cells(2018) | {"PR002.2": f"{MARKUP}\n\n{words}", "PR002.4": "z" * 600}
    return render_pdf(packet_html(snapshot_of(cells, 2018, NAME)))


@needs_pango
def test_every_page_is_numbered_marked_and_headed(awkward_pdf):
    pages = page_texts(awkward_pdf)
    for number, page in enumerate(pages, start=1):
        for expected in (f"Page {number} of {len(pages)}", "Confidential", "DRAFT"):
            assert expected in page
        assert NAME in page or number == 1


@needs_pango
def test_a_long_narrative_flows_over_pages_and_markup_stays_text(awkward_pdf):
    pages = page_texts(awkward_pdf)
    assert re.findall(r"word(\d+)", " ".join(pages)) == [str(number) for number in range(2500)]
    holding = [page for page in pages if re.search(r"word\d", page)]
    assert len(holding) > 2
    assert all("catastrophe RBC · PR002" in page for page in holding)
    assert MARKUP in holding[0]
    assert sum(len(run) for run in re.findall("z{2,}", " ".join(pages))) == 600


@needs_pango
def test_the_contents_and_bookmarks_point_at_the_right_pages(awkward_pdf):
    reader, pages = read_pdf(awkward_pdf), page_texts(awkward_pdf)
    title = "Catastrophe risk charge for hurricane"
    [index] = [i for i, page in enumerate(pages) if i > 1 and title in page]
    assert re.search(rf"{title} [. ]+(\d+)", pages[1])[1] == str(index + 1)
    marks = {mark.title: mark for mark in reader.outline if not isinstance(mark, list)}
    assert reader.get_destination_page_number(marks[f"PR027B {title}"]) == index
