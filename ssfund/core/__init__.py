"""What every other folder uses: the ledger, `Projection`, `Result`, remarks and errors.

Money: `projection.py` is the input, `reshape.py` copies it, `ledger.py` discounts and
`schedule.py` interpolates. Answers: `result.py`, with the layouts of `views.py`. Words:
`remarks.py`, `errors.py`, `base.py` for what rates are a percent of, and `words.py` for figures.
`listing.py` lists the public names without importing them.
"""
