"""Any file to a table of named columns. A `Schema` (`schema.py`) says which names to look for.

1. `sources.py` opens a text file, a workbook or a DataFrame, and picks the sheet. `blocks.py`
   tells several tables on one sheet apart.
2. `long.py` gives a long table a column for each item.
3. `locate.py` finds the header, which `header.py` puts together from its rows.
4. `claims.py` decides which column gives each name.
5. `rows.py` decides which rows are data.

The result is a `Table` (`table.py`), whose columns `traces.py` lists. `labels.py` splits a header
into a name and a unit, `titles.py` finds units in titles, and `numbers.py` reads one cell.

`survey.py` lists a file's tables and columns where no header is known, for a user to choose from.
"""
