"""From a name, a file or a DataFrame to projections. Start at `sources.py`.

Guessing ends in one value, a `Reading` (`reading.py`), and `convert.py` makes the projection by it.
A user's table goes through these stages. Each calls no later stage.

1. Open (`tables/sources.py`): the file's sheets, as grids of cells.
2. Name (`naming.py`): the table, with a column for each header that is known or was named.
3. Units (`units.py`): the unit of each column, by its header, its format and the titles.
4. Missing (`missing.py`): every part that a projection needs and the table lacks.
5. Years (`years.py`): the valuation year, and the rows that are history.
6. Flows (`flows.py`): the base, outgo and income, in one unit and for every year.
7. Fund (`fund.py`): the reading of income, interest and the reserve that fits the table.
   `funding.py` adds a funded plan's liability.
8. Remarks (`remarks.py`): what was left out, and what is possible but more likely a slip.

`stages.py` runs 3 to 8 in order. `choice.py` decides what stands when they refuse a table: fewer of
its optional columns, or more headers read by their words.

Under `guess: false`, stages 2, 3 and 7 take the user's word, and `choice.py` is skipped. An array
has the shape (rows,) as the table gives it, and (years,) once its gaps are filled.

A header says what a column is. Numbers may choose between two readings of a named column, or show
that a reading is wrong, but they never choose the column. Known headers are in `columns.py`, and
the words that others are read by in `words.py` and `shorthand.py`. Those lists are frozen: a table
that they do not know goes through the questions of `inspect --save`.

Three kinds of input have a fixed layout, and readers of their own: the bundled alternatives
(`alternatives.py`), SSA's workbook (`trustees.py`, from the tables of `trustees_book.py`) and what
`project` wrote (`saved.py`).
"""
