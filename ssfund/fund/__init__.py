"""What the engines share: accounts, horizons, required reserves and random futures.

`accounts.py` rolls a fund forward, and `outcome.py` says how it fares. `kind.py` tells the three
kinds of scheme apart: `shortfall.py` has the words for one with no fund, and `funded.py` for a
funded plan. `spending.py` says what pays for a tax cut. `horizon.py` and `valuation_date.py` set
the years. `reserves.py` and `corridor.py` are the papers' rules for a reserve. `futures.py` runs
random paths, and `sampling.py` sums them up.
"""
