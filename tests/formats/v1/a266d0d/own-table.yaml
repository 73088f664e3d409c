version: 1
title: Every key that says how to read a table
data: table.csv
columns: {payroll: Masse salariale, outgo: Prestations, contributions: Cotisations, other_income: Etat}
first_year: 2031
interest_rate: 3
reserve: 120
changes:
  - benefits: {2033: -5}
options:
  solve: {target: 2}
