"""Life tables and death rates, in their publishers' layouts.

1. `layouts.py` turns other layouts into one row for each age, as `ages.py` reads them.
2. `columns.py` names the columns, and keeps one year and one sex.
3. `sources.py` makes a life table of them, and `death_rates.py` the rates for a Lee-Carter fit.
"""
