"""The tables that zsheet adds to a workbook."""

from zsheet_schemas import design_results as result
from zsheet_schemas.column import Choice, Count, Flag, Layout, Real, Text, Topic
from zsheet_schemas.common import (
    ANY_SIZE,
    BASE_UNITS,
    FOUR_PLACES,
    HERTZ,
    NOT_NEGATIVE,
    PART_VALUE,
    PERCENTAGE,
    POSITIVE,
    ROW,
    SHEET,
    SOURCE,
    figure,
)
from zsheet_schemas.transients import BOUNCES, WAVEFORMS

REF = Text(
    "ref", "`R1`, `line1`. The return half of a balanced arm is `R1n`, and a pair `R1a` and `R1b`."
)
KIND = Choice(
    "kind",
    "What it is.",
    choices=dict.fromkeys(
        ("R", "L", "C", "line", "short-stub", "open-stub", "cable", "transformer"), ()
    ),
)
NODE1 = Text(
    "node1",
    "Where it connects. The generator is between `in` and `0`, the load between `out` and `0`.",
)
NODE2 = Text("node2", "Its other end. A balanced network returns through `in_n` and `out_n`.")
IDEAL = Real(
    "ideal",
    "The exact value in ohm, henry, farad or metre.",
    rules=(POSITIVE,),
    number_format=BASE_UNITS,
)
VALUE = Real(
    "value",
    "The built value in ohm, henry, farad or metre.",
    rules=(POSITIVE,),
    number_format=BASE_UNITS,
)
LABEL = Text("label", "The same, as one would say it.")
LENGTH_WL = Real(
    "length_wl",
    "A line's length in wavelengths.",
    "wl",
    rules=(POSITIVE,),
    number_format=FOUR_PLACES,
)
IDEAL_Z0 = Real(
    "ideal_z0_ohm", "Its impedance by design.", "Ω", rules=(POSITIVE,), number_format=PART_VALUE
)
BUILT_Z0 = Real(
    "z0_ohm", "Its impedance as built.", "Ω", rules=(POSITIVE,), number_format=PART_VALUE
)
VELOCITY_FACTOR = Real(
    "velocity_factor", "The velocity factor used for the cut.", number_format="0.000"
)
LOSS_PER_M = Real(
    "loss_db_per_m",
    "Its loss at the design frequency.",
    "dB/m",
    rules=(NOT_NEGATIVE,),
    number_format=FOUR_PLACES,
)

WIDTH = Real(
    "width_m", "A microstrip's track width.", "m", rules=(POSITIVE,), number_format="0.000000"
)
PART_Q = Real("q", "An inductor's or capacitor's Q; blank for a lossless one.", rules=(POSITIVE,))

CABLE = Text("cable", "The catalogue cable that a line is cut from.")
TOLERANCE = Real("tolerance_pct", "The part's tolerance.", "%")
PACKAGE = Text("package", "Its size; blank where no chip is sure to do.")
MAKER = Text("maker", "Whose part number it is.")
MPN = Text(
    "mpn",
    "Its part number: the stock list's, the catalogue's, a kit file's name, "
    "or for a resistor constructed by the maker's rules. None is checked against a distributor.",
)
WINDING = Text("winding", "With `real parts`: how to wind a coil, as a starting point.")


def _stress(suffix: str, load: str) -> tuple[Real, Real, Real]:
    """Return the columns of a part's power, voltage and current with one load."""
    return (
        figure(f"power{suffix}_w", f"With `power`: what it dissipates, {load}.", "W", ANY_SIZE),
        figure(f"voltage{suffix}_v", f"With `power`: its RMS voltage, {load}.", "V", ANY_SIZE),
        figure(f"current{suffix}_a", f"With `power`: its RMS current, {load}.", "A", ANY_SIZE),
    )


STRESSES = (
    _stress("", "with the nominal load"),
    _stress("_open", "with the load open"),
    _stress("_short", "with it shorted"),
)
POWER, VOLTAGE, CURRENT = STRESSES[0]
RESONANCE_NEEDED = Real("_resonance_hz", "The least self-resonance that the design needs.", "Hz")
Q_NEEDED = Real("_q", "The least Q that the design needs.")

PARTS = Layout(
    "Parts",
    "A line per physical part; also a netlist.",
    (
        *SOURCE, REF, KIND, NODE1, NODE2, IDEAL, VALUE, LABEL, TOLERANCE, PACKAGE, MAKER, MPN,
        PART_Q, CABLE, LENGTH_WL, IDEAL_Z0, BUILT_Z0, VELOCITY_FACTOR, LOSS_PER_M, WIDTH, WINDING,
        *STRESSES[0],
        Topic("an open or shorted load", (*STRESSES[1], *STRESSES[2]), opens_if_room=True),
    ),
    unwritten=(RESONANCE_NEEDED, Q_NEEDED),
)  # fmt: skip

QUANTITY = Count(
    "quantity", "How many are needed: `qty` times `--builds`, over all rows.", rules=(NOT_NEGATIVE,)
)
ORDER_QUANTITY = Count(
    "order_quantity", "The same with `--spares`, rounded up.", rules=(NOT_NEGATIVE,)
)
USED_BY = Text("used_by", "The rows that use it, by id.")
DESCRIPTION = Text("description", "What to search for, with the ratings that it needs.")
IN_STOCK = Count("in_stock", "How many the stock list has for this line.")
SHORTFALL = Count("shortfall", "How many more are needed, without spares.")
UNIT_PRICE = Real("unit_price", "The stock list's price.", number_format=FOUR_PLACES)
COST = Real("cost", "That price times `order_quantity`.", number_format="0.00")
NOTE = Text("note", "What to know before ordering. The first line also speaks for the whole order.")

BOM = Layout(
    "BOM",
    "A line per thing to order. A cable's `value` is its total length.",
    (
        KIND, VALUE, LABEL, TOLERANCE, PACKAGE, MAKER, MPN, QUANTITY, ORDER_QUANTITY, IN_STOCK,
        SHORTFALL, UNIT_PRICE, COST, USED_BY, DESCRIPTION, NOTE,
    ),
)  # fmt: skip

LENGTH_M = Real("length_m", "The length of one piece.", "m", number_format=FOUR_PLACES)

CUTS = Layout(
    "Cuts",
    "A line per length of cable or line to cut.",
    (CABLE, LENGTH_M, VELOCITY_FACTOR, QUANTITY, KIND, LABEL, USED_BY),
)

LISTED_AS = Text("listed_as", "The line as it stands in the list.")
RATING = Real(
    "rating",
    "An inductor's amperes, a capacitor's volts, or a resistor's watts: "
    "fewer, if its voltage limit comes first.",
)
LEFT_OUT = Text("left_out", "Why it was not taken; blank for a line that was.")

STOCK_LINES = Layout(
    "Stock lines",
    "How each line of the stock list was read.",
    (
        ROW,
        LISTED_AS,
        LEFT_OUT,
        KIND,
        VALUE,
        LABEL,
        TOLERANCE,
        PACKAGE,
        MAKER,
        MPN,
        IN_STOCK,
        UNIT_PRICE,
        RATING,
    ),
)

KIT_FILE = Text("file", "A file of the folder.")
MOUNTING = Text("mounting", "How the part was measured: `series`, `shunt` or `one-port`.")
LOWEST_HZ = figure("from_hz", "The lowest frequency at which it can be used.", "Hz", HERTZ)
UP_TO_HZ = figure("to_hz", "The highest.", "Hz", HERTZ)
SELF_RESONANCE = figure("self_resonance_hz", "Blank if the file does not reach it.", "Hz", HERTZ)
KIT_NOTE = Text("note", "What was assumed or mended in reading it.")
KIT_FILES = Layout(
    "Kit files",
    "With `--kit`: how each file was read.",
    (
        KIT_FILE, LEFT_OUT, KIND, VALUE, LABEL, MOUNTING, LOWEST_HZ, UP_TO_HZ, SELF_RESONANCE,
        KIT_NOTE,
    ),
)  # fmt: skip

COLUMN = Text("column", "The header of the cell at fault.")
CELL_VALUE = Text("value", "The cell as typed.")
SEVERITY = Choice(
    "severity", "An error stops the row; a warning does not.", choices={"error": (), "warning": ()}
)
MESSAGE = Text("message", "What is wrong, and what would work.")

CODE = Text("code", "The kind of message: a short name that is the same in every language.")
PROBLEMS = Layout(
    "Problems",
    "A line per error or warning.",
    (*SOURCE, COLUMN, CELL_VALUE, SEVERITY, MESSAGE, CODE),
)

POSITION = Count("position", "The switch's position, from 0.")
SETTING = Text("setting", "The same as a setting of a `decade` or `binary` attenuator.")
_BUILT = (result.BUILT_LOSS, result.BUILT_RETURN_LOSS, result.MEETS_SPEC)

STEPS = Layout(
    "Steps",
    "A line per position of a switched attenuator, "
    "from analysing the whole circuit in that position.",
    (*SOURCE, POSITION, result.IDEAL_LOSS, *_BUILT, SETTING),
)

RANK = Count("rank", "For a `best` row: its place in the ranking. The first is the row's own.")
OTHER_NETWORK = Text("network", "Copy this into the row's `network` to get it.")
OTHER_SOLUTION = Count("solution", "And this into its `solution`.")
PART_COUNT = Count("part_count", "How many parts and pieces of line it has.")
BOTH_PORTS = Flag(
    "matches_output",
    "Whether it matches the load's side too. An L pad's or tap ladder's figures are its input's.",
)
BANDWIDTH = Real(
    "bandwidth_pct",
    "The band between those edges, against the design frequency.",
    "%",
    number_format="0.0",
)
TOTAL_WL = Real(
    "total_length_wl",
    "Its size: all its lines and stubs together.",
    "wl",
    number_format=FOUR_PLACES,
)
TOTAL_M = Real("total_length_m", "The same in metres.", "m", number_format=FOUR_PLACES)
TOTAL_INDUCTANCE = Real(
    "total_inductance_nh",
    "Its size, if lumped: all its inductors together.",
    "nH",
    number_format="0.0",
)

ALTERNATIVES = Layout(
    "Alternatives",
    "With `--alternatives`: a line per other solution or network that a row's inputs allow.",
    (
        *SOURCE, RANK, OTHER_NETWORK, OTHER_SOLUTION, PART_COUNT, *_BUILT, result.WORST_MEETS_SPEC,
        BOTH_PORTS, result.BAND_LOW, result.BAND_HIGH, BANDWIDTH, TOTAL_WL, TOTAL_M,
        TOTAL_INDUCTANCE, result.BUILT_CIRCUIT,
    ),
)  # fmt: skip

DELTA_L = figure("delta_l", "The load's relative change.", "", "0%")
DELTA1 = figure(
    "delta1", "The input's: signed for a resistive network, else its magnitude.", "", PERCENTAGE
)
CURVE = Text("curve", "The row's name in the chart: its id, or else its network and loss.")

SENSITIVITY = Layout(
    "Sensitivity",
    "In a workbook: Δ1 against Δ_L for the first rows, with a chart.",
    (*SOURCE, DELTA_L, DELTA1, CURVE),
)

SWEPT_HZ = figure("frequency_hz", "The frequency.", "Hz", HERTZ)
SWEPT = (
    result.loss_db("ideal_loss_db", "The ideal network's loss there."),
    result.return_loss_db("ideal_return_loss_db", "The ideal network's return loss there."),
    result.loss_db("built_loss_db", "The built network's loss there."),
    result.return_loss_db("built_return_loss_db", "The built network's return loss there."),
)

SWEEP = Layout(
    "Sweep",
    "With `--sweep`: the response of each row that has a frequency, at 101 points.",
    (*SOURCE, SWEPT_HZ, *SWEPT),
)

HEADER = Text("header", "One of your headers.")
READ_AS = Text("read_as", "The input or result that it stands for; blank if it passed through.")
BARE_UNIT = Text("unit", "The unit of a bare number under it.")
REASON = Text("reason", "What became of the column, and why.")

COLUMNS_READ = Layout(
    "Columns read",
    "In a workbook: what each of your columns was read as. It also remembers `--map`.",
    (SHEET, HEADER, READ_AS, BARE_UNIT, REASON),
)

REMARK = Text("text", "The line's cells, joined.")

REMARKS = Layout(
    "Remarks", "The titles and notes that stood above or below a table.", (SHEET, ROW, REMARK)
)

# What a run makes anew when an output is read again. Remarks are the user's own words, and stay.
GENERATED = (
    PARTS,
    BOM,
    PROBLEMS,
    CUTS,
    STEPS,
    ALTERNATIVES,
    STOCK_LINES,
    KIT_FILES,
    SENSITIVITY,
    SWEEP,
    BOUNCES,
    WAVEFORMS,
    COLUMNS_READ,
)
