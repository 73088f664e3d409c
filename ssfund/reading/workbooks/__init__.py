"""xlsx, xls and ods workbooks, behind one interface."""
