"""Results as terminal tables, files and charts. Labels, units and digits live here."""
