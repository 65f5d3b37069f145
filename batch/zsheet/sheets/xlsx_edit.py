"""Changes to an xlsx file's own XML. A part that is not changed is copied byte for byte, so nothing is lost."""

import copy
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO

from lxml import etree

from zsheet.sheets.book import Area, column_index, column_letters
from zsheet.sheets.xlsx_package import parts_of_type, sheet_parts, workbook_part

Node = Any
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True)
_FIRST_CUSTOM_FORMAT = 164
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")


def local_name(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


def new_node(beside: Node, name: str, /, **attributes: object) -> Node:
    """A node in the namespace of `beside`, not yet placed."""
    return beside.makeelement(
        beside.tag.removesuffix(local_name(beside)) + name, {key: str(value) for key, value in attributes.items()}
    )


def add_node(parent: Node, name: str, /, **attributes: object) -> Node:
    parent.append(node := new_node(parent, name, **attributes))
    return node


def read_area(reference: str) -> Area:
    corners = [(int(row) - 1, column_index(letters)) for letters, row in re.findall(r"([A-Z]+)\$?(\d+)", reference)]
    return (*corners[0], *corners[-1])


def area_text(area: Area) -> str:
    return f"{column_letters(area[1])}{area[0] + 1}:{column_letters(area[3])}{area[2] + 1}"


class Workbook:
    def __init__(self, data: bytes) -> None:
        self.package = zipfile.ZipFile(io.BytesIO(data))
        self.main, self.sheet_parts = workbook_part(self.package), sheet_parts(self.package)
        self._changed: dict[str, Node] = {}
        self._styles: dict[tuple[object, ...], int] = {}

    def read(self, part: str) -> Node:
        """A part's XML, to look at. `edit` gives it to change."""
        return self._changed[part] if part in self._changed else etree.fromstring(self.package.read(part), _PARSER)

    def edit(self, part: str, root: Node = None) -> Node:
        self._changed[part] = self.read(part) if root is None else root
        return self._changed[part]

    def write(self, file: BinaryIO) -> None:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as copied:
            for part in dict.fromkeys([*self.package.namelist(), *self._changed]):
                if part in self._changed:
                    copied.writestr(part, etree.tostring(self._changed[part], encoding="UTF-8", standalone=True))
                else:
                    copied.writestr(part, self.package.read(part))

    def content_type(self) -> str:
        types = self.read("[Content_Types].xml")
        return next((str(each.get("ContentType")) for each in types if each.get("PartName") == f"/{self.main}"), "")

    def recalculate_on_opening(self) -> None:
        root = self.edit(self.main)
        if (settings := root.find("{*}calcPr")) is None:
            [each for each in root if local_name(each) in _BEFORE_CALCULATION][-1].addnext(
                settings := new_node(root, "calcPr")
            )
        settings.set("fullCalcOnLoad", "1")

    def define_hidden_names(self, prefix: str, formulas: Mapping[str, str]) -> None:
        """In place of all those with the prefix."""
        root = self.edit(self.main)
        if (names := root.find("{*}definedNames")) is None:
            [each for each in root if local_name(each) in _BEFORE_CALCULATION][-1].addnext(
                names := new_node(root, "definedNames")
            )
        names[:] = [each for each in names if not each.get("name", "").startswith(prefix)]
        for name, formula in formulas.items():
            add_node(names, "definedName", name=name, hidden=1).text = formula

    def style(self, base: int, number_format: str | None = None, bold: bool = False, centred: bool = False) -> int:
        """A cell style like `base`, with another number format, in bold or centred."""
        parts = parts_of_type(self.package, self.main, "styles")
        if not parts:
            return base
        if (key := (base, number_format, bold, centred)) not in self._styles:
            root = self.edit(parts[0])
            styles = root.find("{*}cellXfs")
            style = copy.deepcopy(styles[min(base, len(styles) - 1)])
            if number_format is not None:
                style.attrib.update({"numFmtId": str(_format_id(root, number_format)), "applyNumberFormat": "1"})
            if bold:
                fonts = root.find("{*}fonts")
                font = copy.deepcopy(fonts[int(style.get("fontId", 0))])
                if font.find("{*}b") is None:
                    font.insert(0, new_node(font, "b"))
                style.attrib.update({"fontId": str(_place_in(fonts, font)), "applyFont": "1"})
            if centred:
                style[:] = [new_node(style, "alignment", horizontal="center")]
                style.set("applyAlignment", "1")
            self._styles[key] = _place_in(styles, style)
        return self._styles[key]

    def empty_sheet(self, name: str) -> Node:
        """The sheet of that name with no cells: a new one at the end, where there is none."""
        if name in self.sheet_parts:
            root = self.edit(self.sheet_parts[name])
            root.find("{*}sheetData").clear()
            return root
        folder, file_name = posixpath.split(self.main)
        taken = {*self.package.namelist(), *self._changed}
        target = next(
            each
            for number in range(1, 10**6)
            if posixpath.join(folder, each := f"worksheets/sheet{number}.xml") not in taken
        )
        part = self.sheet_parts[name] = posixpath.join(folder, target)
        sheet_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
        add_node(self.edit("[Content_Types].xml"), "Override", PartName=f"/{part}", ContentType=sheet_type)

        links = self.edit(posixpath.join(folder, "_rels", f"{file_name}.rels"))
        link_id = next(
            each for number in range(1, 10**6) if (each := f"rId{number}") not in {link.get("Id") for link in links}
        )
        link_type = next(link.get("Type") for link in links if link.get("Type").endswith("/worksheet"))
        add_node(links, "Relationship", Id=link_id, Type=link_type, Target=target)
        listing = self.edit(self.main).find("{*}sheets")
        entry = add_node(listing, "sheet", name=name, sheetId=1 + max(int(each.get("sheetId")) for each in listing))
        entry.set(next(key for key in listing[0].attrib if key.endswith("}id")), link_id)

        namespace = etree.QName(listing).namespace
        root = self.edit(part, etree.fromstring(f'<worksheet xmlns="{namespace}"/>'))
        view = add_node(add_node(root, "sheetViews"), "sheetView", workbookViewId=0)
        add_node(view, "pane", ySplit=1, topLeftCell="A2", activePane="bottomLeft", state="frozen")
        add_node(root, "sheetData")
        return root


def _place_in(listing: Node, wanted: Node) -> int:
    """Where a node like `wanted` stands in a list of styles, adding it if need be: a second fill adds none."""

    def shape(node: Node) -> list[Any]:
        return [(each.tag, dict(each.attrib)) for each in node.iter()]

    found = next((at for at, each in enumerate(listing) if shape(each) == shape(wanted)), len(listing))
    if found == len(listing):
        listing.append(wanted)
        listing.set("count", str(len(listing)))
    return found


def _format_id(styles: Node, code: str) -> int:
    if code == "General":
        return 0
    if (formats := styles.find("{*}numFmts")) is None:
        styles.insert(0, formats := new_node(styles, "numFmts"))
    known = {each.get("formatCode"): int(each.get("numFmtId")) for each in formats}
    if code not in known:
        # Conditional formats declare formats of their own, in the same numbering.
        used = (int(each.get("numFmtId")) for each in styles.iterfind(".//{*}numFmt"))
        known[code] = max(_FIRST_CUSTOM_FORMAT, *(each + 1 for each in used), 0)
        add_node(formats, "numFmt", numFmtId=known[code], formatCode=code)
        formats.set("count", str(len(formats)))
    return known[code]


def numbered_rows(root: Node) -> Iterator[tuple[int, Node]]:
    """A sheet's rows, from 0. A row or cell with no address follows the one before it."""
    number = 0
    for row in root.iterfind("{*}sheetData/{*}row"):
        number = int(row.get("r", number + 1))
        yield number - 1, row


def numbered_cells(row: Node) -> Iterator[tuple[int, Node]]:
    place = -1
    for cell in row.iterfind("{*}c"):
        place = column_index(cell.get("r").rstrip("0123456789")) if cell.get("r") else place + 1
        yield place, cell


class Sheet:
    """The cells of one sheet, to change."""

    def __init__(self, root: Node) -> None:
        self.root, self._rows = root, dict(numbered_rows(root))
        self._row_number, self._cells = -1, dict[int, Node]()

    def cells_of(self, row: int) -> dict[int, Node]:
        """A row's cells by column. Rows that do not exist are added at the end, so ask for them in order."""
        if row != self._row_number:
            if row not in self._rows:
                self._rows[row] = add_node(self.root.find("{*}sheetData"), "row", r=row + 1)
            self._rows[row].attrib.pop("spans", None)
            self._row_number, self._cells = row, dict(numbered_cells(self._rows[row]))
        return self._cells

    def column_setting(self, place: int) -> Node:
        return next(
            (
                each
                for each in self.root.iterfind("{*}cols/{*}col")
                if int(each.get("min")) <= place + 1 <= int(each.get("max"))
            ),
            None,
        )

    def style_at(self, row: int, place: int) -> int:
        """The style that a cell shows, even where it has never been written."""
        if place in self.cells_of(row):
            return int(self._cells[place].get("s", 0))
        if self._rows[row].get("customFormat") in ("1", "true"):
            return int(self._rows[row].get("s", 0))
        setting = self.column_setting(place)
        return 0 if setting is None else int(setting.get("style", 0))

    def put(self, row: int, place: int, value: Any, style: int) -> None:
        """Text goes in as text, never as a formula."""
        cells = self.cells_of(row)
        cell = new_node(self._rows[row], "c", r=f"{column_letters(place)}{row + 1}", s=style)
        if place in cells:
            self._rows[row].replace(cells[place], cell)
        elif before := [each for each in cells if each < place]:
            cells[max(before)].addnext(cell)
        else:
            self._rows[row].insert(0, cell)
        cells[place] = cell
        if isinstance(value, str):
            cell.set("t", "inlineStr")
            text = add_node(add_node(cell, "is"), "t")
            text.text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
            if value != value.strip():
                text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        elif value is not None:
            if isinstance(value, bool):
                cell.set("t", "b")
            add_node(cell, "v").text = repr(value + 0)

    def set_width(self, place: int, width: float) -> None:
        if (columns := self.root.find("{*}cols")) is None:
            self.root.find("{*}sheetData").addprevious(columns := new_node(self.root, "cols"))
        if (shared := self.column_setting(place)) is None:
            setting = add_node(columns, "col")
        else:
            # A setting may cover a range of columns, whose others keep it.
            columns.append(setting := copy.deepcopy(shared))
            for low, high in ((int(shared.get("min")), place), (place + 2, int(shared.get("max")))):
                if low <= high:
                    columns.append(rest := copy.deepcopy(shared))
                    rest.attrib.update({"min": str(low), "max": str(high)})
            columns.remove(shared)
        setting.attrib.update(
            {"min": str(place + 1), "max": str(place + 1), "width": f"{width:g}", "customWidth": "1", "hidden": "0"}
        )
        columns[:] = sorted(columns, key=lambda each: int(each.get("min")))

    def cover(self, area: Area) -> None:
        """Make the sheet's stated extent include an area."""
        if (dimension := self.root.find("{*}dimension")) is not None:
            top, left, bottom, right = read_area(dimension.get("ref"))
            dimension.set(
                "ref", area_text((min(top, area[0]), min(left, area[1]), max(bottom, area[2]), max(right, area[3])))
            )
