"""What a later version owes to an earlier one's tables: see "What a release keeps" in the manual.

A table is its `columns` and `lines`. New tables and columns are never looked at, nor is wording.
"""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field

LONG_NUMBER = re.compile(r"(\d+\.\d{6,})")
# Columns of prose, which must only stay filled.
PROSE = {"row_message", "message", "left_out", "reason", "note"}
PROSE |= {"Row message", "Mensaje de la fila", "Remark", "Observación"}
# On a sheet that is laid out for the eye, text of so many words is prose.
SENTENCE_WORDS = 5
# Sheets that are only for reading, or for the live workbook's own use.
HELP_SHEET = re.compile(r" (Guide|Guía|Lists|Listas)$")
# Columns in farads, henries, seconds and joules, where 1e-9 is no rounding error.
TINY = re.compile(r"^(value|ideal|nearest|pair_value)$|_[fhsj]$")
# So small a reflection is rounding error.
PERFECT_DB = 120
# The networks whose parts zsheet searches for, even as another row's alternative.
SEARCHED = re.compile("ladder|decade|binary")
PACKAGES = ("0201", "0402", "0603", "0805", "1206", "1210", "2010", "2512")


def is_blank(cell):
    return cell is None or cell == ""


def is_same_cell(column, now, old):
    """Allow only the last digits to differ, as they do between processors."""
    if now == old:
        return True
    if column in PROSE or (column.startswith("place ") and len(str(old).split()) >= SENTENCE_WORDS):
        # A row may gain a note, but a line that was taken must not be left out.
        return is_blank(now) == is_blank(old) or (is_blank(old) and column != "left_out")
    if is_blank(now) or is_blank(old):
        return is_blank(now) and is_blank(old)
    if isinstance(now, str) or isinstance(old, str):
        # Splitting leaves the long numbers at the odd places.
        pieces, wanted = LONG_NUMBER.split(str(now)), LONG_NUMBER.split(str(old))
        return pieces[::2] == wanted[::2] and all(
            math.isclose(float(one), float(other), rel_tol=1e-6)
            for one, other in zip(pieces[1::2], wanted[1::2], strict=True)
        )
    if "return_loss" in column and old > PERFECT_DB:
        return now > PERFECT_DB
    return math.isclose(now, old, rel_tol=1e-6, abs_tol=1e-15 if TINY.search(column) else 1e-9)


def records(table):
    return [dict(zip(table["columns"], line, strict=True)) for line in table["lines"]]


def differences(now, old, is_exact=False):
    """Yield how a list of lines differs from the old one."""
    if len(now) != len(old):
        yield f"has {len(now)} lines, and had {len(old)}"
        return
    for number, (line, old_line) in enumerate(zip(now, old, strict=True), 1):
        for column, old_cell in old_line.items():
            cell = line.get(column)
            gains_warning = (old_cell, cell) == ("ok", "warning") and not is_exact
            if not (gains_warning or is_same_cell(column, cell, old_cell)):
                place = f"line {number}: " if len(old) > 1 else ""
                yield f"{place}{column} is {cell!r}, and was {old_cell!r}"


def lost_problems(now, old):
    """Yield the errors and warnings that are no longer at their place."""
    places, old_places = (
        {tuple(line[key] or "" for key in ("sheet", "row", "column", "severity")) for line in each}
        for each in (now, old)
    )
    for _, row, column, severity in sorted(old_places - places, key=str):
        yield f"the {severity} at row {row}, column {column!r} is gone"


def lost_alternatives(now, old, is_searched):
    """Yield how one row's alternatives fall short. There may be more, and in another order."""
    by_name = {(line["network"], line["solution"]): line for line in now}
    for old_line in old:
        network = old_line["network"]
        line = by_name.get((network, old_line["solution"]))
        name = f"{network} {old_line['solution'] or ''}".strip()
        if network == "lc-ladder":
            # Its solutions are numbered by merit, so a better search renumbers them.
            ladders = [each for each in now if each["network"] == network]
            line = max(ladders, key=lambda each: bool(each["meets_spec"]), default=None)
        if line is None:
            yield f"{name} is gone"
        elif old_line["meets_spec"] and not line["meets_spec"]:
            yield f"{name} no longer meets the specification"
        elif line["built_circuit"] == old_line["built_circuit"] or not (
            is_searched or SEARCHED.search(network)
        ):
            for text in differences([line], [old_line | {"rank": line.get("rank")}]):
                if network != "lc-ladder":
                    yield f"{name}: {text}"


class Answer:
    """A row of the first sheet, with its lines in the other tables."""

    def __init__(self, cells):
        self.cells = cells
        self.lines = defaultdict(list)

    def __getitem__(self, column):
        return self.cells.get(column)

    def asked(self, column, default):
        return default if is_blank(self[column]) else float(self[column])

    @property
    def choice(self):
        parts = [(part["mpn"], part["package"]) for part in self.lines["Parts"]]
        if self["design"] == "lc-ladder":
            # Its ideal values come from a search too.
            parts += [f"{part['ideal'] or 0:.6g}" for part in self.lines["Parts"]]
        return self["design"], self["solution_used"], self["built_circuit"], parts

    @property
    def is_pad(self):
        return {part["kind"] for part in self.lines["Parts"]} == {"R"}

    @property
    def pad_score(self):
        """The larger of loss error and reflection, each over its limit, in the worst position."""
        positions = self.lines["Steps"] or [self.cells]
        error_db = max(abs(each["built_loss_db"] - each["ideal_loss_db"]) for each in positions)
        return_loss_db = min(each["built_return_loss_db"] for each in positions)
        reflection = 10 ** ((self.asked("min return loss", 30) - return_loss_db) / 20)
        return max(error_db / self.asked("dB tolerance", 0.1), reflection)

    @property
    def merit(self):
        if self.is_pad:
            return {"score": self.pad_score}
        return {"loss": self["built_loss_db"]}


# Each measure gives an answer's keys, the weightiest first. Lower is better.


def ladder_keys(answer):
    return {"misses over tolerance": not answer["worst_meets_spec"]} | standing(answer)


def standing(answer, **preferences):
    """Return the keys of a design whose preferences count only if it meets its specification."""
    holds = bool(answer["meets_spec"])
    counted = {name: holds * key for name, key in preferences.items()}
    return {"misses": not holds} | counted | answer.merit


def best_keys(answer):
    if answer["network"] == "lc-ladder":
        return ladder_keys(answer)
    kinds = {part["kind"] for part in answer.lines["Parts"]}
    count = len(answer.lines["Parts"])
    return {
        "too many parts": not answer.is_pad and count > answer.asked("max parts", 3),
        "needs parts": not (answer["meets_spec"] and count == 0),
        "misses over tolerance": not answer["worst_meets_spec"],
    } | standing(
        answer, ignores_line=bool(answer["line type"]) and kinds <= set("RLC"), parts=count
    )


def real_keys(answer):
    if answer.is_pad:
        return standing(answer, sections=answer["sections_used"] or 1)
    loss_db = answer["built_loss_db"]
    # A catalogue part is allowed so much more loss than one with no number, such as a wound coil.
    unlisted = [part for part in answer.lines["Parts"] if part["kind"] in "LC" and not part["mpn"]]
    is_good = answer["meets_spec"] and loss_db < 3
    return {"misses, or loses 3 dB": not is_good, "loss": loss_db + 0.3 * len(unlisted)}


def consolidated_keys(answer):
    """A row may give up its margin, so only its size counts. The order is judged as a whole."""
    together, alone = (
        max((PACKAGES.index(part["package"]) for part in parts if part["package"]), default=0)
        for parts in (answer.lines["Parts"], answer.lines["Parts alone"])
    )
    return {"larger package than alone": together > alone}


def measure_of(answer, options):
    """Return the measure of a row for which zsheet searches, or None if its answer must stay."""
    if options.get("consolidate"):
        return consolidated_keys
    if (answer["network"] or options.get("network")) in ("best", "lc-ladder"):
        return best_keys
    if answer.lines["Steps"]:
        return standing
    is_real = options.get("real_parts") or options.get("kit") or answer["real parts"] == "yes"
    return real_keys if is_real or answer["inductor Q"] else None


def why_worse(now, old, measure):
    """Return why another answer is worse than the old one, or None."""
    if old["meets_spec"] and not now["meets_spec"]:
        return "it no longer meets its specification"
    if not now["meets_spec"] and (old["row_status"], now["row_status"]) == ("warning", "ok"):
        return "it still misses its specification, and is no longer warned"
    if measure is not best_keys and now["design"] != old["design"]:
        return f"it is a {now['design']}, and was a {old['design']}"
    keys = measure(now)
    for name, old_key in measure(old).items():
        key = keys.get(name, math.inf)
        # `best` takes losses within 0.0001 dB as equal.
        if not math.isclose(key, old_key, rel_tol=1e-6, abs_tol=1e-4):
            return f"{name}: {key:.5g}, and was {old_key:.5g}" if key > old_key else None
    return None


def is_by_row(table):
    return {"sheet", "row", "id"} <= set(table["columns"])


def answers_in(tables):
    answers = [Answer(cells) for cells in records(next(iter(tables.values())))]
    for name, table in tables.items():
        for line in records(table) if is_by_row(table) else ():
            # The first row under the headers is row 2. A problem above it is the whole sheet's.
            index = max(int(line["row"] or 0) - 2, 0)
            answers[min(index, len(answers) - 1)].lines[name].append(line)
    return answers


def row_differences(now, old, measure, is_exact):
    """Yield how a row differs that should have the same answer."""
    yield from differences([now.cells], [old.cells], is_exact)
    for name, old_lines in old.lines.items():
        if not old_lines:
            continue
        lines = now.lines[name]
        if name == "Problems":
            found = lost_problems(lines, old_lines)
        elif name == "Alternatives" and not is_exact:
            found = lost_alternatives(lines, old_lines, measure is not None)
        else:
            found = differences(lines, old_lines)
        yield from (f"{name}: {text}" for text in found)


@dataclass
class Verdict:
    equal: int = 0
    # Rows with another answer that is no worse.
    other: int = 0
    worse: int = 0
    faults: list[str] = field(default_factory=list)


def lost_columns(now, old, has_other_answers=False):
    """Yield the tables and columns that are gone."""
    if list(now)[:1] != list(old)[:1]:
        yield f"the first table is no longer {next(iter(old))}"
    for name, table in old.items():
        # What applies to no row is left out, and other answers may have other elements.
        if name not in now:
            if not (has_other_answers and name in ("Cuts", "Steps")):
                yield f"the table {name} is gone"
        elif not (has_other_answers and name in (next(iter(old)), "Parts")):
            for column in table["columns"]:
                if column not in now[name]["columns"]:
                    yield f"{name}: the column {column} is gone"


def lost_results(now, old):
    """Yield the results that another answer lacks, but those that only some networks have."""
    for column in ("built_circuit", "built_loss_db", "built_return_loss_db", "worst_meets_spec"):
        if is_blank(now[column]) and not is_blank(old[column]):
            yield f"{column} is blank"


def distinct_values(tables):
    return len({(line["kind"], line["value"]) for line in records(tables["BOM"])})


def judge_rows(now, old, options, is_exact=False):
    """Return the verdict on the tables of one sheet's run."""
    verdict = Verdict()
    answers, old_answers = answers_in(now), answers_in(old)
    if len(answers) != len(old_answers):
        return Verdict(worse=len(old_answers), faults=[f"there are {len(answers)} rows"])
    for answer, old_answer in zip(answers, old_answers, strict=True):
        measure = measure_of(old_answer, options)
        are_solved = "error" not in (answer["row_status"], old_answer["row_status"])
        is_other = measure and not is_exact and are_solved and answer.choice != old_answer.choice
        if is_other:
            fault = next(lost_results(answer, old_answer), None)
            fault = fault or why_worse(answer, old_answer, measure)
        else:
            fault = next(row_differences(answer, old_answer, measure, is_exact), None)
        if fault:
            circuits = f" ({answer['built_circuit']}; was {old_answer['built_circuit']})"
            verdict.faults.append(f"{old_answer['id']}: {fault}{circuits if is_other else ''}")
        verdict.worse += bool(fault)
        verdict.other += bool(is_other and not fault)
        verdict.equal += not (is_other or fault)

    is_alike = verdict.equal == len(answers)
    verdict.faults += lost_columns(now, old, has_other_answers=not is_alike)
    for name, table in list(old.items())[1:]:
        # An order follows from the rows' parts, but how a list was read does not.
        if name in now and not is_by_row(table) and (is_alike or "left_out" in table["columns"]):
            found = differences(records(now[name]), records(table))
            verdict.faults += [f"{name}: {text}" for text in found]
    if options.get("consolidate") and "BOM" in now and distinct_values(now) > distinct_values(old):
        verdict.faults.append(f"{distinct_values(now)} values, and was {distinct_values(old)}")
    return verdict


def judge_files(now, old, is_exact=False):
    """Return the verdict on the tables of the files that a command wrote, counting their lines."""
    verdict = Verdict(faults=list(lost_columns(now, old)))
    for name, table in old.items():
        if name not in now or HELP_SHEET.search(name):
            continue
        lines, old_lines = records(now[name]), records(table)
        if "severity" in table["columns"]:
            found = list(lost_problems(lines, old_lines))
        else:
            found = list(differences(lines, old_lines, is_exact))
        verdict.faults += [f"{name}: {text}" for text in found]
        verdict.worse += len(old_lines) if found else 0
        verdict.equal += 0 if found else len(old_lines)
    return verdict


def judge(case, now, old, is_exact=False):
    if "command" in case:
        return judge_files(now, old, is_exact)
    return judge_rows(now, old, case["options"], is_exact)
