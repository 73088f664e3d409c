"""What a scenario asks for, and applying it to a projection.

Each part imports only from those below it.

    scenario.py   What a scenario asks for, as values
    apply.py      Checks a package of changes, gathers their effects, and adds their remarks
    effects.py    The arithmetic of an effect on a projection's flows
    model/        Scores the levers. A run with no lever does not load it
    levers/       One class for each change, and the law that levers amend
"""
