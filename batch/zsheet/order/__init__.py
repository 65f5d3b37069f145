"""The order: totals of parts, the bill of materials, cut lists and distributors' formats."""
