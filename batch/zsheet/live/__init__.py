"""`zsheet template --live`: a workbook whose own formulas design, for people with no Python."""
