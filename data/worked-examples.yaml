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

# SSA's provisions, written as changes from their descriptions (model-labelled).
trustees-2026:
  A2: "cola: {2027: -0.5}"
  A3: "cola: {2027: -0.3}"
  A6: "cola: {2028: 0.15}"
  B1.2: "price_indexing: {start: 2033, protect: 30}"
  B2.1: "longevity_indexing: {start: 2036}"
  B4.2: "computation_years: {2026: 35, 2027: 36, 2035: 40}"
  B7.2: "new_benefits: {2027: -5}"
  B7.5: "benefits: {2027: 5}"
  C1.2: "retirement_age: {2026: 67, 2032: 68}"
  C1.3: "retirement_age: {2026: 67, 2098: 70}"
  C1.4: "retirement_age: {2026: 67, 2038: 69, 2098: 71.5}"
  E1.4: "tax_rate: {2032: 0.1, 2051: 2}"
  E1.10: "tax_rate: {2028: 0.1, 2037: 1}"
  E2.1: "tax_above_maximum: {start: 2027}"
  E2.2: "tax_above_maximum: {start: 2027, credit: 15}"
  E2.5: "tax_above_maximum: {start: 2027, above: 250000}"
  E2.17: "tax_above_maximum: {start: 2027, above: 400000}"
  E3.1: "taxable_share: {percent: {2026: 82.5, 2036: 90}, credit: 15}"
  H6: "tax_on_benefits: {2044: 0, 2054: -100}"
