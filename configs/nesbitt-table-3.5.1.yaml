# Rates for a 16-year term that moves on every year.
# Source: Nesbitt et al. 1995, Table 3.5.1.
#   ssfund levelrate --scenario nesbitt-table-3.5.1
title: Nesbitt 1995, Table 3.5.1 (levelrate)
data: tr1994
options:
  levelrate: {m: 16, start: 2010, moving: true}
