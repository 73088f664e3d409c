# The inputs that the papers print for their worked examples. The results are in published/.
# Source: Nesbitt et al. 1995, section 3.3. Billions.
nesbitt-1995:
  fund_in_2002: 951.806

# Source: Nesbitt and Clark 1997, section 1.1. Billions and percent.
nesbitt-clark-1997: {obligation: 20070, rate: 15.44, payroll: 2960, force: 6.196}

# Source: Lee and Yamagata 2000, Tables 2 and 3 with their notes. Trillions of 1999 dollars and
# percent. Each policy has its tax and its fund in 2075.
lee-yamagata-2000:
  interest: 3.0
  benefit_tax_rate: 0.94
  balancing_tax: 14.29
  tables:
    "2":
      growth: 1.45
      payroll: 10.17
      cost_rate: 19.53
      policies:
        current_law: [12.4, -28.33]
        actuarial_balance: [14.3, 1.45]
        flat_fund_ratio: [15.5, 20.62]
        linear: [17.7, 6.04]
        paygo: [18.6, 0]
    "3":
      growth: 1.69
      payroll: 10.145
      cost_rate: 21.39
      policies:
        current_law: [12.4, -36.30]
        actuarial_balance: [14.8, 1.53]
        flat_fund_ratio: [16.6, 29.16]
        linear: [19.3, 7.34]
        paygo: [20.5, 0]

# SSA's provisions on the 2024 report, written as changes from their descriptions (model-labelled), with
# their dates moved on two years. The model was not built on these.
trustees-2024:
  A1: "cola: {2027: -1}"
  A8: "{cola: {2027: -0.3}, who: [retired, survivors, converted]}"
  B1.1: "price_indexing: {start: 2033}"
  B1.4: "price_indexing: {start: 2033, protect: 50}"
  B1.5: "price_indexing: {start: 2033, protect: 60}"
  B3.10: "formula: {bend_points: [1479, 7749], start: 2033, full: 2047}"
  B3.13: "{formula: {factors: [95, 32, 15, 5], bend_points: [1635, 4914, 7749], start: 2033, full: 2042}, who: [retired]}"
  B3.14: "formula: {factors: [90, 32, 5], start: 2028, full: 2032}"
  B3.15: "formula: {factors: [95, 32, 15], start: 2031, full: 2035}"
  B3.16: "formula: {factors: [95, 27.5, 5, 2], bend_points: [1455, 5821, 7276], start: 2033, full: 2042}"
  B4.1: "computation_years: {2026: 35, 2031: 38}"
  B6.1: "old_age_benefits: {from_age: 85, percent: {2027: 5}}"
  B6.2: "flat_increase: {percent: {2027: 5}, ages: [85, 85]}"
  B6.4: "flat_increase: {percent: {2027: 5}, years_eligible: [20, 24]}"
  B6.5: "flat_increase: {percent: {2029: 5}, years_eligible: [16, 20]}"
  B6.6: "flat_increase: {percent: {2033: 5}, years_eligible: [15, 24]}"
  C1.1: "retirement_age: {2026: 67, 2050: 68}"
  C1.6: ["retirement_age: {2026: 67, 2074: 69}", "latest_age: {2026: 70, 2074: 72}"]
  C1.7: ["retirement_age: {2026: 67, 2034: 69}", "latest_age: {2026: 70, 2034: 72}"]
  C2.1: "earliest_age: {2027: 62, 2045: 65}"
  C2.2: ["retirement_age: {2026: 67, 2100: 70.083}", "earliest_age: {2026: 62, 2100: 65.083}"]
  C2.5: ["retirement_age: {2026: 67, 2038: 70, 2100: 72.583}", "earliest_age: {2026: 62, 2034: 64}"]
  C2.7: ["retirement_age: {2026: 67, 2034: 69}", "earliest_age: {2026: 62, 2034: 64}"]
  E1.1: "tax_rate: {2027: 3.6}"
  E1.2: "tax_rate: {2037: 3.5, 2066: 3.5, 2067: 7}"
  E1.8: "tax_rate: {2029: 0.1, 2034: 0.6}"
  E1.9: "tax_rate: {2030: 0.1, 2053: 2.4}"
  E2.12: "tax_above_maximum: {start: 2029, rate: {2029: 1.24, 2038: 12.4}, credit: 3}"
  E2.13: "tax_above_maximum: {start: 2028, above: 400000, credit: 2}"
  E3.2: "taxable_share: {percent: {2026: 82.5, 2036: 90}}"
  E3.5: "taxable_maximum: {extra_growth: {2027: 2}, until_share: 90, credit: formula}"
  E3.7: "taxable_maximum: {extra_growth: {2028: 2}, until_share: 90, credit: 5}"
  E3.9: "tax_above_maximum: {start: 2034, above: 200000, indexed_from: 2017, rate: 2}"
  E3.13: "tax_above_maximum: {start: 2034, above: 400000, indexed_from: 2017, rate: 2}"
  E3.14:
    - "tax_above_maximum: {start: 2027, rate: 6.2}"
    - "taxable_maximum: {extra_growth: {2027: 2}, until_share: 90, credit: formula}"
  E3.15:
    - "tax_above_maximum: {start: 2027, rate: {2027: 0.62, 2036: 6.2}}"
    - "taxable_share: {percent: {2026: 82.5, 2036: 90}, credit: formula}"
  G1: "equities: {share: {2026: 0, 2041: 40}, real_return: 5.8}"
  G2: "equities: {share: {2026: 0, 2041: 40}, real_return: 4.8}"
  G4: "equities: {share: {2026: 0, 2036: 15}, real_return: 5.8}"

# Others' scores of the levers that turn on incomes or level benefits (model-labelled). CRFB's first
# capped COLA is taken to be that of December 2026. B7.7's start is moved on two years, as above.
other-scores:
  F9: "investment_tax: {start: 2028, rate: 12.4, above: 200000, above_joint: 250000}"
  B7.7: "means_test: {start: 2031, from: 60000, full: 180000, cut: 50}"
  CRFB cap at 50: "cola_cap: {start: 2026, percentile: 50}"
  CRFB cap at 75: "cola_cap: {start: 2026, percentile: 75}"
  CRFB cap at 90: "cola_cap: {start: 2026, percentile: 90}"
  CBO flat at 150: "flat_benefit: {start: 2026, dollars: 1990, follows: prices}"
  CBO flat at 125: "flat_benefit: {start: 2026, dollars: 1660, follows: prices}"
