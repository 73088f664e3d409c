"""What the commands share: flags, scenario defaults, and inputs to compare.

`command.py` makes a function a command, with the flags of `flags.py` and the lists of
`arguments.py`. `inputs.py` loads each `Case` (`case.py`), within the sizes of `sizes.py`. A case
finds its models through `baselines.py`, `populations.py` and `models.py`, and its random futures
through `futures.py`. `answers.py` runs an engine on each case, and `funds.py` adds what OASI and DI
do apart. `later_reports.py` says what is old in the models, and checks them on SSA's workbook.
`workbook_traces.py` lists that workbook's sheets, and `examples.py` dates each change's example.
`lives.py` loads a life table, `completion.py` has the names that a shell offers, and `plot.py`
gives a program a command's chart.
"""
