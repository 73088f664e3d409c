"""The local page of `ssfund explore`. Only `app` and `server` need Shiny.

explore.py  The command
server.py   Serves the page on this machine alone
app.py      Joins the page's form and buttons to the functions below
view.py     The page's HTML: the form, and the answer to what it holds
closing.py  What closes the rest of the gap
design.py   Where a reform starts from, which changes its data supports, and what each is worth
person.py   The box for one person
cards.py    A change as boxes to fill in, and those read back
typed.py    What a person types into a box
saved.py    A reform as a scenario file
"""
