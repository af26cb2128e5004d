"""Working on a filing's workbook as a person would, with openpyxl and LibreOffice."""

import io
import shutil
import subprocess

import openpyxl
import pytest


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def saved(book):
    """openpyxl drops every formula's saved result, so whatever opens this must recalculate."""
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def cell_at(book, address):
    """Found by the printed line and column numbers, apart from the product's own reader."""
    page, line, *column = address.split(".")
    headings = []
    for row in book[page].iter_rows():
        values = [str(cell.value) for cell in row]
        if "Address" in values:
            headings = values
        elif address in values:
            return row[headings.index("Answer")]
        elif column and f"({line})" in values:
            for cell, heading in zip(row, headings, strict=True):
                if heading.startswith(f"({column[0]})"):
                    return cell
    raise KeyError(address)


def resaved_in_libreoffice(books, folder):
    """Each workbook's bytes, by name, after one run of LibreOffice over them all."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice (soffice) is not installed.")
    for name, data in books.items():
        (folder / f"{name}.xlsx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "resaved"]
    files = [f"{name}.xlsx" for name in books]
    subprocess.run([*command, *files], cwd=folder, check=True, capture_output=True, timeout=600)
    return {name: (folder / "resaved" / f"{name}.xlsx").read_bytes() for name in books}
