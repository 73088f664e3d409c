# How to read a table, as answered to 'ssfund inspect --save'.
# Give this file to any command with --scenario. Flags override it.
version: 1

# The table, from this file's folder. After a # comes its sheet or block.
data: plan.csv

# Each column by its header or its number, then any unit. Several add up.
columns:
  year: year
  payroll: payroll
  contributions: contributions
  outgo: benefits
  interest_rate: interest rate
  closing_reserve: closing reserve
  liability: accrued liability

# No other column is read, and the numbers overrule nothing that is said here.
guess: false
