title: One benefit for all, which then follows demography
changes:
  - flat_benefit: {start: 2030, full: 2040, dollars: 2100, follows: wages}
  - demographic_indexing: {start: 2032, end: 2070, follows: dependency, share: 25}
