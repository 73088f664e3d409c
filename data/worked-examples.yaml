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
