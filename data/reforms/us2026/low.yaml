# The low-cost alternative. All else, the taxable share of pay included, is as in model.yaml.
based_on: us2026
population: us2026-low
tables: {indexes: indexes-low.csv, funds: funds-low.csv}
