# The high-cost alternative. All else, the taxable share of pay included, is as in model.yaml.
based_on: us2026
population: us2026-high
tables: {indexes: indexes-high.csv, funds: funds-high.csv}
