title: Every plain schedule, on one fund of one alternative
alternative: high
fund: oasi
changes:
  - tax_rate: {2028: 0.5, 2040: 3}
    benefits: {2030: -5}
  - tax_on_benefits: {2035: 20}
  - transfer: {2030: 0.5}
  - interest: {2030: 0.25}
