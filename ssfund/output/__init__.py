"""Results as terminal tables, files and charts. Labels, units and digits live here.

`sheets.py` lays a result out, and `text.py` has the words around it. `terminal.py` prints it,
`formats.py` gives a file's bytes and `files.py` writes them. `figure.py` and `fonts.py` draw a
chart with matplotlib. `page.py` writes HTML, with charts through `panel.py` and `svg.py`.
"""
