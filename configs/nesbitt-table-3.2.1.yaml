# Level rates for four term lengths, with a 1-year reserve.
# Source: Nesbitt et al. 1995, Table 3.2.1. Add --by-year --data tr1993 --data tr1994 for Table 3.2.2.
#   ssfund levelrate --scenario nesbitt-table-3.2.1
title: Nesbitt 1995, Table 3.2.1 (levelrate)
data: tr1994
options:
  levelrate: {m: [4, 8, 12, 16], n: 1}
