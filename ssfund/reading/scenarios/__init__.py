"""Scenario files, and the changes in them.

- `scenario_file.py` has the keys of a file.
- `changes.py` checks each change against the fields that its lever declares.
- `provisions.py` reads the scored provisions, and users' tables of rate changes.
"""
