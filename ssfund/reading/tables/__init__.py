"""Any file to a table of named columns: text, workbooks, headers, units and numbers."""
