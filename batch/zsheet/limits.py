"""Bounds on input, set well above real use. Past one, zsheet refuses before it spends time or memory."""

FILE_BYTES = 1_000_000_000
UNPACKED_BYTES = 1_000_000_000
PARQUET_BYTES = 4_000_000_000
# Rows times columns of the rectangle that holds a workbook sheet's cells: a reader allocates all of it.
SHEET_AREA = 50_000_000
ROWS = 5_000_000
CSV_CELLS = 200_000_000
COLUMNS = 1_000
CELL_CHARACTERS = 32_767
VALUE_CHARACTERS = 100
TITLE_ROWS = 100
GRID_POINTS = 101
EXCEL_ROWS = 1_048_576
# A larger workbook is written without its notes, row colours and chart.
DECORATED_CELLS = 10_000_000
LADDER_SECTIONS, TRANSFORMER_SECTIONS = 10, 8
LADDER_STEPS = 100
SWITCH_STEPS = 1023
CIRCUIT_PARTS = 400
CIRCUIT_BRACKETS = 20
MONTE_CARLO_RUNS = 1_000_000
STOCK_LINES = 100_000
TRANSIENTS_LISTED = 1_000
PULSES_FOLLOWED = 2_000
CHAIN_ROWS = 1_000
CONDUCTORS = 8
TOUCHSTONE_BYTES = 50_000_000
REPORT_ROWS = 200
REPORT_LINES = 5_000
# The most that Python can wait on under Windows.
WORKERS = 61
