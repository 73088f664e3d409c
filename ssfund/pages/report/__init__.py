"""The report: a brief of one page, and the sections behind it. `explore` shows parts of both.

report.py    The command
memo.py      Puts the page together, with its title, method and sources
sections.py  The detail: one section for each command
brief.py     The first page: the headline and the reform in words
figures.py   The few large figures that open it
outlook.py   Its part on the scheme's own question, such as whether the fund lasts
payers.py    Its part on who pays
runs.py      Each command's result under current law and under each reform
"""
