# No change at all: the other side of a comparison.
# Source: none; it leaves the data as it is.
#   ssfund solvency --scenario current-law --scenario package
title: Current law
