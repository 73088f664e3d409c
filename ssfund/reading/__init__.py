"""From files and names to values. Each part imports only from those above it here.

- `files.py`, `grid.py`, `bundled.py`: bytes and text, rows of cells, and the bundled data.
- `workbooks/`: xlsx, xls and ods, as grids.
- `tables/`: a grid as a table of named columns.
- `yaml_files/`: YAML as checked values.
- `life_tables/` and `projections/`: those two from their tables.
- `models/`: population models, countries and reform models.
- `scenarios/`: scenario files, and the changes in them.
"""
