# The supplementary fund through one 16-year term.
# Source: Nesbitt et al. 1995, Table 3.4.1.
#   ssfund levelrate --scenario nesbitt-table-3.4.1
title: Nesbitt 1995, Table 3.4.1 (levelrate)
data: tr1994
options:
  levelrate: {m: 16, start: 2010, end: 2025, operation: true}
