# Level rates with a 2-year reserve, from a fund in 2002 that falls short of it.
# Source: Nesbitt et al. 1995, Table 3.3.1. Add --by-year for the 1994 columns of Table 3.3.2.
#   ssfund levelrate --scenario nesbitt-table-3.3.1
title: Nesbitt 1995, Table 3.3.1 (levelrate)
data: tr1994
options:
  levelrate: {m: [4, 8, 12, 16], n: 2, start: 2002, reserve: 951.806}
