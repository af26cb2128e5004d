"""The workbook laid out like the blank: a sheet a page, with live formulas."""
