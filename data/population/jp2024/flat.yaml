# Japan's scheme with the same pension at every age, which gives the results of release 0.2.0.
based_on: jp2024
flat_pensions: true
