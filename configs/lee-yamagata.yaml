# Lee and Yamagata's second set of results, on today's data: Lee-Carter mortality, horizon 2075.
# Source: Lee and Yamagata 2000, Tables 1, 3 and 4.
#   ssfund policies --scenario lee-yamagata
title: Lee and Yamagata's settings on the 2026 data
data: tr2026
assumptions:
  mortality: lee-carter
options:
  ffr: {year: 2075}
  policies: {year: 2075, constant_dollars: true}
  simulate: {year: 2075}
