# United States OASDI, for the 2026 Trustees Report's intermediate projection.
# Copy this folder to use other figures; docs/methods/reforms.md explains each key.
source: SSA's Statistical Supplements, the 2026 Trustees Report and IRS wage statistics
first_year: 2026
population: us2026

# The Social Security Act, as it stands for those who turn 62 in 2026.
law:
  factors: [90, 32, 15]
  bend_points: [1286, 7749]
  computation_years: 35
  earliest_age: 62
  retirement_age: 67
  latest_age: 70
  first_early_years: 3
  first_reduction: 6.666666667  # percent a year: 5/9 a month
  later_reduction: 5            # 5/12 a month
  delayed_credit: 8
  widow_floor: 82.5
  payroll_tax: 12.4
  other_employer_tax: 1.45      # Medicare's, which has no maximum
  taxable_share: 82.5           # percent of covered earnings: the report's assumption

tables:
  beneficiaries: beneficiaries.csv
  awards: awards.csv
  pia: pia.csv
  wages: wages.csv
  indexes: indexes.csv
  maximum: maximum.csv
  earners: earners.csv
  funds: funds.csv
  incomes: incomes.csv        # only for means_test
  investment: investment.csv  # only for investment_tax
years: {beneficiaries: 2024, pia: 2025, wages: 2023, incomes: 2026, investment: 2022}
# Awards at this age were at the retirement age of the time.
awards_at_retirement_age: 66

# Numbers and mean monthly benefits of those that the table by age leaves out.
# Source: 2025 Annual Statistical Supplement, Table 5.A1.
others:
  retired: [[1861801, 930.60], [713777, 917.78]]     # spouses; children
  widow: [[196108, 951.06], [777, 1675.42]]          # disabled widows and widowers; parents
  survivor: [[2050895, 1133.60], [103829, 1316.11]]  # children; widowed mothers and fathers

# The number of awards behind each column of pia.csv.
# Source: 2025 Annual Statistical Supplement, Tables 6.A4 and 6.A5.
pia_awards:
  reduced_male: 951714
  reduced_female: 967866
  unreduced_male: 922167
  unreduced_female: 871308
  disabled_male: 318427
  disabled_female: 276322

# Percentiles of retirees' AIME, in multiples of the wage index.
# Source: SSA, Actuarial Note 2025.3, second-hand.
aime_percentiles: {11.8: 0.2485, 24.4: 0.4473, 57.4: 0.9940, 81.9: 1.5904}

# Top-ups to a spouse's or a widow's benefit, in percent of OASI's benefits: 6.41 of 123.3 billion a
# month in December 2025. Source: Annual Statistical Supplement, Table 5.G3, second-hand.
top_ups: 5.2

oasi:
  # Its part of the payroll tax, both halves, from each year on. Source: SSA, second-hand.
  tax: {1970: 7.3, 1971: 8.1, 1973: 8.6, 1974: 8.75, 1978: 8.55, 1979: 8.66, 1980: 9.04,
    1981: 9.4, 1982: 9.15, 1983: 9.55, 1984: 10.4, 1988: 11.06, 1990: 11.2, 1994: 10.52, 1997: 10.7, 2000: 10.6, 2016: 10.03, 2019: 10.6}
  benefit_tax: 97  # percent of the tax on benefits: an estimate from the report's Table IV.B2

# FITTED, each to SSA's score of the one provision named. Nothing else in the model is.
fitted:
  # The share of a retiree's loss that a spouse's benefit, or anything else left out, makes up.
  retirement_age: {value: 0.088, to: C1.4}
  # What an added year earns, as a share of the average of the best 35.
  computation_years: {value: 0.353, to: B4.2}
  # The share of the table's investment income that a tax of 12.4% reaches. The rest is exempt, was
  # peculiar to that year, or is gains that are no longer realised.
  investment_tax: {value: 0.565, to: F9}
