"""YAML as checked values, with the line of each kept for messages.

`document.py` parses the text. `validation.py` checks it against pydantic types; pydantic is slow
to load, so only a user's own file pays for it.
"""
