"""What a result says, in no particular format: headings, tables, formulas, drawings and charts."""
