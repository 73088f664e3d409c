"""Population models, countries and reform models.

- `populations.py` reads a population model. Its keys are in `population_schema.py`, and its tables
  are read by `age_tables.py`.
- `country_models.py` makes one for a country's scheme (`schemes.py`), from the UN's figures
  (`countries.py`).
- `reforms.py` reads a reform model. Its keys are in `reform_schema.py`.
- `workbook_models.py` gives the bundled US models the assumptions of SSA's workbook.
"""
