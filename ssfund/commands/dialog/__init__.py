"""The questions of `inspect --save`. Start at `interview.py`.

- `projection.py` and `life_table.py` have the questions on each kind of table.
- `confirm.py` offers a reading that leaves no doubt, and `hints.py` has the headers that leave one.
- `columns.py` has a table's columns, with what their headers suggest.
- `unused.py` asks about the columns that the answers leave out.
- `replies.py` checks one reply, and `verdict.py` all of them against the file.
- `terminal.py` alone reads and prints, and `scheme_file.py` writes the scenario.
"""
