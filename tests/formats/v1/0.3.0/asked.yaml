# How to read a table, as answered to 'ssfund inspect --save'.
# Give this file to any command with --scenario. Flags override it.
version: 1

# The table, from this file's folder. After a # comes its sheet or block.
data: valuation.csv

# Each column by its header or its number, then any unit. Several add up.
columns:
  year: Año
  outgo:
  - Pensiones
  - Gestión
  contributions: Cuotas
  other_income: Subsidio
  payroll: Salarios

# The valuation year. Earlier rows are history.
first_year: 2030

# The fund at the start of the valuation year.
reserve: 300.0

# The yield in every year, in percent.
interest_rate: 4.0
