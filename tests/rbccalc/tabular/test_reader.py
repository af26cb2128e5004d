"""Both readers give a clean file's result for every way of saving it, and name what is wrong."""

import gzip
import io
import zipfile

import openpyxl
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbccalc.errors import InputError
from rbccalc.tabular import frames
from rbccalc.tabular.reader import ROW, Column, peek, read_frame, read_table, refuse_rows
from rbccalc.tabular.values import as_text, parse_amount, parse_number

COLUMNS = [Column("year", ("Year ID",), "integer"), Column("peril"), Column("loss", kind="number")]
CLEAN = "year,peril,loss\n1,Séisme,75000\n2,Wind,1234.5\n"
EXPECTED = [(1, "Séisme", 75000.0), (2, "Wind", 1234.5)]
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=120)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def parquet(**columns):
    output = io.BytesIO()
    pl.DataFrame(columns).write_parquet(output)
    return output.getvalue()


def by_table(data):
    table = read_table(data, "f", COLUMNS)
    rows = [
        (
            table.parse(row, "year", lambda raw: parse_amount(raw, table.decimal_mark)),
            table.parse(row, "peril", as_text),
            table.parse(row, "loss", lambda raw: float(parse_number(raw, table.decimal_mark))),
        )
        for row in table.rows
    ]
    table.raise_problems()
    return rows


def by_frame(data):
    return read_frame(data, "f", COLUMNS).drop(ROW).rows()


def problems(read, data):
    with pytest.raises(InputError) as caught:
        read(data.encode() if isinstance(data, str) else data)
    return caught.value.problems


HEADER = ["year", "peril", "loss"]
SAVED = {
    "clean": CLEAN.encode(),
    **{e: CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "utf-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode()),
    **{f"separator {d!r}": CLEAN.replace(",", d).encode() for d in ";\t|"},
    **{f"line end {e!r}": CLEAN.replace("\n", e).encode() for e in ("\r\n", "\r", "\r\r\n")},
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2).encode(),
    "no last line end": CLEAN.strip().encode(),
    "sep line": ("sep=:\n" + CLEAN.replace(",", ":")).encode(),
    "decimal commas": "year;peril;loss\n1;Séisme;75.000\n2;Wind;1.234,5\n".encode(),
    "plain decimal commas": "year;peril;loss\n1;Séisme;75000\n2;Wind;1234,5\n".encode(),
    "formatted": 'year,peril,loss\n1.0,Séisme,"$75,000"\n2,Wind,"1,234.50"\n'.encode(),
    "titles": ('Losses, by year, "final" run\nYear,2026\n\n' + CLEAN).encode(),
    "title over two lines": ('"Losses\nby year",,\n' + CLEAN).encode(),
    "empty rows": CLEAN.replace("\n", "\n\n,,\n  \n").encode(),
    "other columns": "LOSS ,note, Peril,YEAR_ID\n75000,a,Séisme,1\n1234.5,,Wind,2\n".encode(),
    "trailing separators": CLEAN.replace("\n", ",\n").encode(),
    "padded": 'year, peril, loss\n1 , "Séisme" , 75000\n2, Wind, "1234.5" \n'.encode(),
    "header again": CLEAN.replace("\n2", "\nyear,peril,loss\n2").encode(),
    "workbook": workbook(Notes=[["Read me"]], Data=[["Title"], [], HEADER, *EXPECTED]),
    "numbers as text": workbook(Data=[HEADER, ["1", "Séisme", "75,000"], ["2", "Wind", "1234.5"]]),
    "parquet": parquet(year=[1, 2], peril=["Séisme", "Wind"], loss=[75000.0, 1234.5]),
    "parquet of text": parquet(year=[1.0, 2.0], peril=["Séisme", "Wind"], loss=["75k", "1234.5"]),
}
both = pytest.mark.parametrize("read", [by_table, by_frame])


@both
@pytest.mark.parametrize("form", SAVED)
def test_every_way_of_saving_reads_alike(read, form):
    assert read(SAVED[form]) == EXPECTED


@pytest.mark.parametrize("form", SAVED)
def test_peek_finds_the_header_unaided(form):
    preview = peek(SAVED[form], "f")
    assert {"peril", "loss"} <= preview.keys
    assert "Séisme" in preview.rows[0]


@pytest.mark.parametrize(
    "form", ["clean", "utf-8-sig", "titles", "line end '\\r\\n'", "no last line end"]
)
def test_a_clean_file_takes_the_direct_route(form):
    assert frames._from_clean_csv(SAVED[form], "f", COLUMNS) is not None


@both
def test_every_problem_is_listed_with_its_place(read):
    found = problems(read, "Title\n\nYear ID,peril,Loss\n1,a,abc\n\n2,,NaN\n3,c,1e15\n")
    assert [problem.split(":")[0] for problem in found] == [
        "f, row 4, column Loss",
        "f, row 6, column peril",
        "f, row 6, column Loss",
        "f, row 7, column Loss",
    ]
    assert '"abc" is not a number' in found[0]


@both
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("year,peril,loss\n1,a,5\n2,b,75,000\n", "row 3, column D: The row has more cells"),
        ("year,peril,loss,\n1,a,5,\n2,b,75,000\n", "row 3, column D: The row has more cells"),
        ("year,peril,loss,note\n1,a,5,\n2,b,75,000,\n", "row 3, column D: The row has more"),
        ("year,peril,loss,x\n1,a,5\n2,b,75,000,9\n", "row 3, column E: The row has more"),
        ("year,peril,loss\n1,a,75.000\n", "could have thousands or decimals"),
        ('year,peril,loss\n1,a,"75,000"\n2,b,"75,00"\n', 'row 3, column loss: "75,00"'),
        ("year;peril;loss\n1;a;0,5\n2;b;0.5\n3;c;1,234\n", 'row 4, column loss: "1,234" could'),
        ('year,peril,loss\n1,"a,5\n2,b,6\n', "row 2: A quotation mark"),
        ("year,peril,loss\n1,a,5\n2,b", "row 3, column loss: The cell is empty"),
        ("year,peril,loss,Loss\n1,a,5,6\n", "Columns C and D are both headed"),
        ("year,peril,amount\n1,a,5\n", "no column headed loss"),
        (b"", "is empty"),
        (b"\n \n", "no rows"),
        (CLEAN.encode() + b"3,\xe9,1\n", "line 4: The file's encoding"),
        ("year,peril,loss\n1,Ураган,5\n".encode("cp1251"), "line 2: The file's encoding"),
        (gzip.compress(CLEAN.encode())[:-12], "incomplete gzip"),
        (SAVED["workbook"][:900], "damaged workbook"),
        (SAVED["parquet"][:200], "incomplete Parquet"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "old .xls"),
        (workbook(A=[HEADER, [1, "a", "#REF!"]]), "sheet A, row 2, column loss: The cell shows"),
        (workbook(A=[HEADER, [1, "a", "=1+1"]]), "has no saved result"),
        (workbook(A=[HEADER, [1, "a", 1]], B=[HEADER, [2, "b", 2]]), "more than one sheet: A, B"),
        (parquet(year=[1], peril=["a"], loss=[float("nan")]), "row 1, column loss"),
    ],
    ids=lambda value: value if isinstance(value, str) else "file",
)
def test_what_cannot_be_read_surely_is_refused(read, data, cause):
    assert cause in " ".join(problems(read, data))


@both
def test_a_stored_number_with_three_decimals_is_not_ambiguous(read):
    assert read(workbook(A=[HEADER, [1, "a", 1.234]])) == [(1, "a", 1.234)]


def test_decimals_that_start_after_the_sampled_head_are_read():
    data = "year,peril,loss\n" + "1,a,5\n" * 500 + "2,b,1.234\n3,c,0.5\n"
    assert by_frame(data.encode())[-2:] == [(2, "b", 1.234), (3, "c", 0.5)]


def test_a_long_list_of_problems_ends_with_a_count():
    found = problems(by_frame, "year,peril,loss\n" + "1,a,x\n" * 250)
    assert (len(found), found[-1]) == (101, "f has 150 more problems.")


def test_optional_columns_and_allowed_blanks():
    columns = [
        *COLUMNS[:2],
        Column("loss", (), "ratio", blank_ok=True),
        Column("x", required=False),
    ]
    frame = read_frame(b"year,peril,loss\n1,a,\n\n2,b,95.5%\n", "f", columns)
    assert frame.rows() == [(2, 1, "a", None), (4, 2, "b", 0.955)]


def test_a_callers_rule_names_rows_of_the_file():
    frame = read_frame(SAVED["titles"], "f", COLUMNS)
    with pytest.raises(InputError, match=r"^f, row 6, column loss: Too small\.$"):
        refuse_rows(frame, "f", pl.col("loss") < 2000, "loss", "Too small.")


def test_size_limits_count_unpacked_bytes():
    assert "is more than 5 MB" in problems(by_table, b"x" * (5 * 2**20 + 1))[0]
    assert "unpacks to more than 5 MB" in problems(by_table, gzip.compress(bytes(6 * 2**20)))[0]
    output = io.BytesIO(SAVED["workbook"])
    with zipfile.ZipFile(output, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(101 * 2**20))
    assert "unpacks to more than 100 MB" in problems(by_table, output.getvalue())[0]


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_is_allocated():
    book = openpyxl.load_workbook(io.BytesIO(SAVED["workbook"]))
    book["Data"]["XFD1048576"] = 1
    output = io.BytesIO()
    book.save(output)
    assert "row 1,048,576 and column XFD" in problems(by_table, output.getvalue())[0]


@seeded
@given(
    rows=st.lists(
        st.tuples(st.integers(0, 9999), st.text('ab ;,"\né', min_size=1), st.integers(0, 10**12)),
        min_size=1,
        max_size=5,
    ),
    delimiter=st.sampled_from(",;\t"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    marks=st.sampled_from([",.", ".,", " ,"]),
)
def test_any_table_comes_back_as_written(rows, delimiter, line_end, encoding, marks):
    lines, expected = [delimiter.join(HEADER)], []
    for year, text, cents in rows:
        loss = f"{cents // 100 + 1000:,}.{cents % 100:02}".translate(str.maketrans(",.", marks))
        lines.append(
            delimiter.join([str(year), '"x' + text.replace('"', '""') + 'x"', f'"{loss}"'])
        )
        expected.append((year, f"x{text}x", (cents + 100_000) / 100))
    data = line_end.join(lines).encode(encoding)
    assert by_table(data) == by_frame(data) == expected


def outcome(read, data):
    try:
        return read(data)
    except InputError:
        return "refused"


@settings(seeded, max_examples=150)
@given(st.integers(16, 60), st.integers(0, 2), st.text(',;"\n\r -x0', max_size=3))
def test_the_quick_routes_agree_with_the_careful_one_on_damaged_text(position, cut, inserted):
    text = 'year,peril,loss\n1,Fire,75000\n2,"Wind",1234.5\n3,Hail,0.25\n'
    data = (text[:position] + inserted + text[position + cut :]).encode()
    assert outcome(by_frame, data) == outcome(by_table, data)


@seeded
@given(st.sampled_from(sorted(SAVED)), st.floats(0, 1), st.binary(max_size=4))
def test_damaged_bytes_give_rows_or_our_own_error(form, where, noise):
    position = int(where * len(SAVED[form]))
    data = SAVED[form][:position] + noise + SAVED[form][position + len(noise) :]
    for read in (by_table, by_frame):
        result = outcome(read, data)
        assert result == "refused" or len(result) <= 3
