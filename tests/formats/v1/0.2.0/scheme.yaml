title: A scheme in a country
data: jp2024
other_income_follows: payroll
population: {country: JPN, pension_age: 65, indexation: 50, central: {fertility: {2024: 1.2}}}
changes:
  - pension_age: {2030: 65, 2036: 67}
