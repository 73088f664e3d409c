# Every bundled input, with its source. `ssfund list` prints this.
projections:
  tr2026:
    title: OASDI 2026-2100; the default. Takes --fund and --alternative
    source: 2026 Trustees Report, Tables IV.B1, IV.B2 and VI.G1
    interpolated: >-
      low- and high-cost rates after 2035. Their tax on benefits, and each fund's, is estimated; the
      intermediate price index is derived from the report's inflation rates
    file: projections/tr2026.csv
    country: USA
    projection:
      fund: OASDI
      unit: billions of dollars
      reserve: 2561.3
      tax_timing: 0.518
      benefit_tax_timing: 0.625
    alternatives:
      intermediate: projections/tr2026-funds.csv
      low: projections/tr2026-low.csv
      high: projections/tr2026-high.csv
    # Reserves: the report. Percent of the tax on benefits: an estimate from its Table IV.B2.
    funds:
      oasi: {reserve: 2338.3, benefit_tax: 97}
      di: {reserve: 223.0, benefit_tax: 3}
  tr1994:
    title: OASDI 1994-2042, Alternative II; no income
    source: 1994 Trustees Report, as printed in Nesbitt et al. 1995, Tables 2.1.1 and 3.4.1
    interpolated: years between every fourth, except payroll for 2010-2025
    file: projections/tr1994.csv
    projection:
      fund: OASDI
      unit: billions of dollars
      reserve: 378
      notes: ["Years between every fourth are interpolated, except payroll for 2010-2025."]
  tr1993:
    title: OASDI 1994-2042, Alternative II; no income
    source: 1993 Trustees Report, as printed in Nesbitt et al. 1995, Table 2.1.1
    interpolated: years between every fourth, and the misprinted outgo of 2034
    file: projections/tr1993.csv
    projection:
      fund: OASDI
      unit: billions of dollars
      reserve: 378
      notes: ["Years between every fourth are interpolated, and so is the misprinted outgo of 2034."]
  jp2024:
    title: Japan's Employees' Pension Insurance, fiscal 2024-2120
    source: Ministry of Health, Labour and Welfare, 2024 valuation, past-30-years case; second-hand
    interpolated: nothing; yields and the opening reserve are derived from the flows
    file: projections/jp2024.csv
    country: JPN
    already_has:
      demographic_indexing: >-
        The outgo of jp2024 is already after Japan's benefit slide, so demographic_indexing counts
        that slide a second time. Its result is not one for Japan's law.
    with_a_population:
      - >-
        Outgo is after the benefit slide, which does not respond here. In law the slide runs longer
        or shorter to keep the balance, so much of a change would fall on benefits, not on the fund.
    projection:
      fund: Employees' Pension Insurance
      unit: trillions of yen
      other_income_follows: outgo
      notes:
        - Years are fiscal years from 1 April. Outgo is after the benefit slide.
        - The tax rate is contributions alone; the state subsidy is other income.

life_tables:
  ilt:
    title: Illustrative Life Table, from age 13; the default
    source: Bowers et al., Actuarial Mathematics; computed from its Makeham law
    law: {a: 0.0007, b: 0.00005, c: 1.096478196143185, first_age: 13, last_age: 130}  # c = 10^0.04
  sult:
    title: Standard Ultimate Life Table, from age 20
    source: Society of Actuaries; computed from its Makeham law
    law: {a: 0.00022, b: 0.0000027, c: 1.124, first_age: 20, last_age: 130}
  us2023:
    title: United States 2023, period; needs --sex
    source: SSA, tables for the 2026 Trustees Report
    file: life-tables/us2023.csv
    year: 2023
  us2023-male:
    title: United States 2023, period, men
    source: SSA, tables for the 2026 Trustees Report
    file: life-tables/us2023.csv
    year: 2023
    sex: male
  us2023-female:
    title: United States 2023, period, women
    source: SSA, tables for the 2026 Trustees Report
    file: life-tables/us2023.csv
    year: 2023
    sex: female

populations:
  us2026:
    title: Social Security area from July 2026; goes with tr2026
    source: 2026 Trustees Report and NCHS; age profiles and variances are estimates
    interpolated: assumptions between the report's selected years
    file: population/us2026/model.yaml
    baseline: tr2026
  us2026-low:
    title: The same people under the low-cost assumptions
    source: 2026 Trustees Report, Tables V.A1, V.A2, V.A4, V.B1 and V.B2
    interpolated: assumptions between selected years
    file: population/us2026/low.yaml
    baseline: tr2026#low
  us2026-high:
    title: The same people under the high-cost assumptions
    source: 2026 Trustees Report, Tables V.A1, V.A2, V.A4, V.B1 and V.B2
    interpolated: assumptions between selected years
    file: population/us2026/high.yaml
    baseline: tr2026#high
  jp2024:
    title: Japan, with pensions from 65 that follow wages to 67 and prices after; goes with jp2024
    source: >-
      The 2024 valuation's medium assumptions, second-hand; people and death rates by age from the
      UN's World Population Prospects, CC BY 3.0 IGO
    interpolated: assumptions between 2020 and 2070; single ages
    file: population/jp2024/model.yaml
    baseline: jp2024
  jp2024-flat:
    title: The same, with one pension for all ages, as in release 0.2.0
    source: As jp2024
    interpolated: assumptions between 2020 and 2070; single ages
    file: population/jp2024/flat.yaml
    baseline: jp2024

reforms:
  us2026:
    title: OASDI law, beneficiaries and earnings, for levers; goes with tr2026
    source: SSA's Statistical Supplements, the 2026 Trustees Report and IRS wage statistics
    interpolated: pay within each band. Three constants are fitted, and the curve of investment income
    file: reforms/us2026/model.yaml
    baseline: tr2026
  us2026-low:
    title: The same under the low-cost wages, prices and disability
    source: As us2026, and the 2026 Trustees Report, Tables IV.B1 and VI.G1
    interpolated: the share of the disabled between every fifth year
    file: reforms/us2026/low.yaml
    baseline: tr2026#low
  us2026-high:
    title: The same under the high-cost wages, prices and disability
    source: As us2026, and the 2026 Trustees Report, Tables IV.B1 and VI.G1
    interpolated: the share of the disabled between every fifth year
    file: reforms/us2026/high.yaml
    baseline: tr2026#high

# By the baseline that they were scored against.
provisions:
  tr2026:
    file: provisions/tr2026.csv
    by_year: provisions/tr2026-by-year.csv
