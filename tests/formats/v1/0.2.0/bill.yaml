title: The levers that bills use, on one fund of one alternative
alternative: low
fund: oasi
changes:
  - cola: {2027: -0.3}
    who: [retired, survivors]
  - formula: {factors: [93, 32, 15], start: 2028, on_rolls: true}
  - flat_increase: {percent: {2028: 5}, years_eligible: [20, 24]}
  - latest_age: {2026: 70, 2034: 72}
  - tax_above_maximum: {start: 2028, above: 300000, indexed_from: 2017, rate: {2028: 1, 2032: 3}}
  - taxable_maximum: {extra_growth: {2027: 2}, until_share: 90, credit: formula}
  - equities: {share: {2026: 0, 2041: 40}, real_return: 5.8, volatility: 15}
  - reallocate: {2027: 0.3}
