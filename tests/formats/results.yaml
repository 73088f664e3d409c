# What each release gave for the saved files here: the longest period's balance and unfunded obligation, and
# the last year's rates. Never edit a release's figures; add a section for a new release.
2aa22c4:
  v1/bundled-data.yaml: {actuarial_balance: -4.4368039, unfunded_obligation: 24879.256, income_rate: 13.436242, cost_rate: 19.304919}
  v1/own-data.yaml: {actuarial_balance: 5.6525, unfunded_obligation: -279.5059, income_rate: 15.45, cost_rate: 12.5}
  v1/own-population.yaml: {actuarial_balance: -4.6409736, unfunded_obligation: 32327.821, income_rate: 13.597445, cost_rate: 22.778729}
a266d0d:
  v1/bundled-data.yaml: {actuarial_balance: -4.2847664, unfunded_obligation: 24011.96, income_rate: 13.422119, cost_rate: 18.990957}
  v1/own-data.yaml: {actuarial_balance: 5.6525, unfunded_obligation: -279.5059, income_rate: 15.45, cost_rate: 12.5}
  v1/own-population.yaml: {actuarial_balance: -4.6409736, unfunded_obligation: 32327.821, income_rate: 13.597445, cost_rate: 22.778729}
  v1/a266d0d/benefit-levers.yaml: {actuarial_balance: -2.0683847, unfunded_obligation: 13403.63, income_rate: 13.135439, cost_rate: 14.134468}
  v1/a266d0d/own-table.yaml: {actuarial_balance: -3.5316604, unfunded_obligation: -40.970562, income_rate: 19.102675, cost_rate: 20.983607}
  v1/a266d0d/provisions.yaml: {actuarial_balance: -1.0848253, unfunded_obligation: 6309.7159, income_rate: 16.082666, cost_rate: 18.983392}
  v1/a266d0d/schedules.yaml: {actuarial_balance: -4.5387071, unfunded_obligation: 22605.939, income_rate: 16.018711, cost_rate: 28.3575}
  v1/a266d0d/tax-levers.yaml: {actuarial_balance: -3.0529672, unfunded_obligation: 19798.753, income_rate: 15.110441, cost_rate: 20.520995}
0.2.0:
  v1/0.2.0/bill.yaml: {actuarial_balance: 0.084120088, unfunded_obligation: -1055.2762, income_rate: 12.768836, cost_rate: 11.89345}
  v1/0.2.0/scheme.yaml: {actuarial_balance: 1.9033701, unfunded_obligation: -151.23573, income_rate: 23.407345, cost_rate: 29.598429}
0.3.0:
  v1/0.3.0/asked.yaml: {actuarial_balance: -1.6125114, unfunded_obligation: 219.15321, income_rate: 12.5, cost_rate: 18.215339}
  v1/0.3.0/flat.yaml: {actuarial_balance: -2.6732806, unfunded_obligation: 17409.383, income_rate: 13.260349, cost_rate: 16.794844}
  v1/0.3.0/levers.yaml: {actuarial_balance: -2.5435874, unfunded_obligation: 16373.66, income_rate: 15.006177, cost_rate: 19.059611}
  v1/0.3.0/scheme.yaml: {actuarial_balance: -0.6673251, unfunded_obligation: 2.2932245, income_rate: 13.5, cost_rate: 17.779926}
0.4.0:
  v1/0.4.0/asked.yaml: {actuarial_balance: 29.333557, unfunded_obligation: -5047.9864, income_rate: 84.000051, cost_rate: 65.12898}
  v1/0.4.0/rule.yaml: {actuarial_balance: -3.6745675, unfunded_obligation: 18174.464, income_rate: 13.411142, cost_rate: 19.317005}
