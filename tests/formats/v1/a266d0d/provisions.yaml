title: Provisions that compound
changes:
  - provision: [E2.1, A3, H2]
