# Required incomes and reserves for the 1993 and 1994 projections, every fourth year.
# Source: Nesbitt et al. 1995, Tables 2.1.1 and 2.1.2. Add --n 2 for the second block.
#   ssfund rollforward --scenario nesbitt-table-2.1.2
title: Nesbitt 1995, Table 2.1.2 (rollforward)
data: [tr1993, tr1994]
options:
  rollforward: {n: 1, every: 4}
