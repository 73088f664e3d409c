# Fertility that falls to 1.4 by 2050 instead of rising to 1.75.
# Source: the ultimate rate of the 2026 Trustees Report's high-cost alternative, Table V.A1.
#   ssfund solvency --scenario low-fertility
title: Fertility of 1.59 in 2026 and 1.4 from 2050
data: tr2026
assumptions:
  fertility: {2026: 1.59, 2050: 1.4}
