"""xlsx, xls and ods workbooks, behind one interface.

- `formats.py` tells the format from a file's content. Add a new one there.
- `book.py` has `Workbook`, which `xlsx.py`, `xls.py` and `ods.py` each implement.
- `shown.py` turns a stored value into what the spreadsheet shows, for all three.
"""
