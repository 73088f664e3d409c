title: A rule on pensions in payment alone, from a later first year
first_year: 2028
changes:
  - demographic_indexing: {start: 2036, follows: workers, extra: 0.3, new_pensions: false, least_rise: 0.3}
