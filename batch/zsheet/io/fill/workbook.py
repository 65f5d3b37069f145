"""Change the XML inside an xlsx file.

The file is a zip archive, whose members the format calls parts. A part that is not changed is
copied byte for byte, so nothing in it is lost. Loading and saving with openpyxl would lose shapes,
sparklines, newer validations and the saved values of formulas.
"""

import io
import os
import posixpath
import re
import zipfile
from collections.abc import Container, Iterable, Iterator, Mapping
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import cached_property
from itertools import chain
from typing import BinaryIO

from lxml import etree

from zsheet.io.book import Book, FileSheets
from zsheet.io.fill.styles import derive_style
from zsheet.io.fill.worksheet import Node, add_node, local_name, new_node
from zsheet.io.grid import Area, column_letters
from zsheet.io.read.workbook import ZIP_SIGNATURE
from zsheet.io.write.xlsx_cells import SharedTexts
from zsheet.io.xlsx_package import (
    FORMULA_TAG,
    parts_of_type,
    read_part,
    relationships_part,
    sheet_parts,
    workbook_part,
)

CONTENT_TYPES_PART = "[Content_Types].xml"

_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True)
_WORKSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_PART_STEMS = {
    "worksheet": "worksheets/sheet",
    "drawing": "drawings/drawing",
    "chart": "charts/chart",
}
_NO_LINKS = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"/>'
# A sheet's name that cannot be taken for a cell or a flag: `Sensitivity`, but not `RC` or `False`.
_PLAIN_WORD = re.compile(r"[A-Za-z]{6,}")
# Packing a long sheet takes much of a run's time, and a higher level gains little.
_COMPRESSION = 1
_BLOCK_BYTES = 1 << 20
# Near 2 GiB, a part needs the zip format's long fields. A cell takes some 40 bytes.
_MOST_CELLS_IN_PLAIN_ZIP = 25_000_000
# The hidden name in which Excel keeps the range of a sheet's filter.
_FILTER_NAME = "_xlnm._FilterDatabase"
# The format fixes the order of a workbook's nodes. These come, in this order, before `calcPr`.
_NODES_BEFORE_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames")


class Workbook:
    """An editor of an xlsx file, which keeps its changes in memory until they are written."""

    def __init__(self, data: bytes) -> None:
        self.package = zipfile.ZipFile(io.BytesIO(data))
        self._main_part = workbook_part(self.package)
        # The part that holds each sheet, by the sheet's name.
        self.sheet_parts = sheet_parts(self.package)
        self._style_parts = parts_of_type(self.package, self._main_part, "styles")
        self._edited: dict[str, Node] = {}
        self._texts_parts = parts_of_type(self.package, self._main_part, "sharedStrings")
        self._shared_texts: SharedTexts | None = None
        # Marks where XML is to be appended. No file could have it by chance.
        self._gap_name = f"gap{os.urandom(8).hex()}"
        # By part: the pieces for each gap, and how many cells they hold.
        self._appended: dict[str, tuple[Iterable[Iterable[bytes]], int]] = {}
        self._removed: set[str] = set()
        self._style_ids: dict[tuple[object, ...], int] = {}

    def read(self, part: str) -> Node:
        """Return a part's XML to look at. Changes to it are saved only after `edit`."""
        if part in self._edited:
            return self._edited[part]
        return etree.fromstring(read_part(self.package, part), _PARSER)

    def edit(self, part: str, root: Node | None = None) -> Node:
        """Return a part's XML, whose changes will be saved. `root`, if given, becomes that XML."""
        self._edited[part] = self.read(part) if root is None else root
        return self._edited[part]

    def drop_plain_cells(self, sheet_name: str) -> None:
        """Remove all the cells of a sheet, unless it has a formula. They are not even parsed."""
        part = self.sheet_parts[sheet_name]
        xml = read_part(self.package, part)
        start, tag, rest = xml.partition(b"<sheetData>")
        if tag and part not in self._edited and not FORMULA_TAG.search(xml):
            emptied = start + b"<sheetData/>" + rest.rpartition(b"</sheetData>")[2]
            self.edit(part, etree.fromstring(emptied, _PARSER))

    def append_xml(
        self,
        sheet_name: str,
        parents: Iterable[Node],
        texts: Iterable[Iterable[bytes]],
        cell_count: int,
    ) -> None:
        """Have XML written at the end of some nodes of a sheet, without ever being parsed.

        The nodes are in the sheet's order, and `texts` has the pieces for each. Once for a sheet.
        """
        for parent in parents:
            parent.append(etree.ProcessingInstruction(self._gap_name))
        self._appended[self.sheet_parts[sheet_name]] = (texts, cell_count)

    def shared_texts(self) -> SharedTexts | None:
        """Return a draft's list of texts, for appended cells to add to; None if it has none."""
        if self._shared_texts is None and self._texts_parts:
            self._shared_texts = SharedTexts(len(self.read(self._texts_parts[0])))
        return self._shared_texts

    def write(self, file: BinaryIO) -> None:
        """Write the workbook with its changes."""
        parts = dict.fromkeys([*self.package.namelist(), *self._edited])
        # The list of texts is whole only after the sheets.
        in_order = sorted(parts, key=lambda part: part in self._texts_parts)
        with (
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as archive,
            ThreadPoolExecutor(1) as packer,
        ):
            for part in in_order:
                if part in self._appended:
                    self._write_with_appended(part, archive, packer)
                elif part not in self._removed:
                    archive.writestr(part, self._bytes_of(part))

    def _bytes_of(self, part: str) -> bytes:
        shared = self._shared_texts
        if shared and part in self._texts_parts:
            # The counts are optional.
            root = self.edit(part)
            root.attrib.clear()
            start, end, _ = _serialised(root).rpartition(b"</sst>")
            return b"".join([start, *shared.added, end])
        return _serialised(self._edited[part]) if part in self._edited else self.package.read(part)

    def _write_with_appended(self, part: str, archive: zipfile.ZipFile, packer: Executor) -> None:
        """Write a sheet. Another core packs each block while the next is made."""
        first, *others = self._bytes_of(part).split(f"<?{self._gap_name} ?>".encode())
        texts, cell_count = self._appended[part]
        pieces = (chain(each, [after]) for each, after in zip(texts, others, strict=True))
        with archive.open(part, "w", force_zip64=cell_count > _MOST_CELLS_IN_PLAIN_ZIP) as target:
            packing = packer.submit(target.write, first)
            try:
                for block in _in_blocks(chain.from_iterable(pieces)):
                    packing.result()
                    packing = packer.submit(target.write, block)
            finally:
                packing.result()

    def parts_of_type(self, part: str, wanted: str) -> list[str]:
        """Return the parts of one type that a part referred to when the file was opened."""
        return parts_of_type(self.package, part, wanted)

    def content_type(self) -> str:
        """Return the workbook's content type, which tells if it is a template or allows macros."""
        for entry in self.read(CONTENT_TYPES_PART):
            if entry.get("PartName") == f"/{self._main_part}":
                return str(entry.get("ContentType"))
        return ""

    def recalculate_on_opening(self) -> None:
        """Ask the program that opens the file to calculate every formula again."""
        self._edit_main_node("calcPr").set("fullCalcOnLoad", "1")
        # The chain lists the cells that hold formulas. Excel makes a missing one anew, but calls
        # the workbook damaged if the chain names a cell that has none.
        for part in parts_of_type(self.package, self._main_part, "calcChain"):
            self._removed.add(part)
            types = self.edit(CONTENT_TYPES_PART)
            types[:] = [each for each in types if each.get("PartName") != f"/{part}"]
            links = self.edit(relationships_part(self._main_part))
            links[:] = [each for each in links if not each.get("Type", "").endswith("/calcChain")]

    def name_filter_range(self, sheet_name: str, area: Area) -> None:
        """Set the name that stands for a sheet's filter, if there is one, to an area."""
        if self.sheet_range(sheet_name, _FILTER_NAME) is not None:
            self.name_sheet_range(sheet_name, _FILTER_NAME, absolute_range(area))

    def sheet_range(self, sheet_name: str, name: str) -> Node | None:
        """Return the node of a name that is defined for one sheet, if there is one."""
        path = f"{{*}}definedName[@name='{name}'][@localSheetId='{self._position(sheet_name)}']"
        return self.edit(self._main_part).find("{*}definedNames/" + path)

    def name_sheet_range(self, sheet_name: str, name: str, *ranges: str) -> None:
        """Define one of a sheet's own names as some of its cells, such as `$1:$1`."""
        node = self.sheet_range(sheet_name, name)
        if node is None:
            names = self._edit_main_node("definedNames")
            node = add_node(
                names, "definedName", name=name, localSheetId=self._position(sheet_name)
            )
        node.text = ",".join(on_sheet(sheet_name, cells) for cells in ranges)

    def _position(self, sheet_name: str) -> int:
        entries = self.edit(self._main_part).iterfind("{*}sheets/{*}sheet")
        return [each.get("name") for each in entries].index(sheet_name)

    def define_hidden_names(self, prefix: str, formulas: Mapping[str, str]) -> None:
        """Define a hidden name for each formula, in place of all names that start with `prefix`."""
        names = self._edit_main_node("definedNames")
        names[:] = [each for each in names if not each.get("name", "").startswith(prefix)]
        for name, formula in formulas.items():
            add_node(names, "definedName", name=name, hidden=1).text = formula

    def style(
        self,
        base: int,
        number_format: str | None = None,
        bold: bool = False,
        centred: bool = False,
        wrapped: bool = False,
    ) -> int:
        """Return the id of a cell style like `base`, but with the changes that are asked for."""
        if not self._style_parts:
            return base
        key = (base, number_format, bold, centred, wrapped)
        if key not in self._style_ids:
            self._style_ids[key] = derive_style(self.edit(self._style_parts[0]), *key)
        return self._style_ids[key]

    def has_number_format(self, style: int) -> bool:
        """Return whether a cell style has any number format but General."""
        return style in self._formatted_styles

    @cached_property
    def _formatted_styles(self) -> set[int]:
        """The ids of the user's styles that have a number format."""
        if not self._style_parts:
            return set()
        styles = self.edit(self._style_parts[0]).iterfind("{*}cellXfs/{*}xf")
        return {index for index, each in enumerate(styles) if each.get("numFmtId", "0") != "0"}

    @cached_property
    def link_namespace(self) -> str:
        """The namespace of references to other parts. Excel has two sets of namespaces."""
        entry = self.read(self._main_part).find("{*}sheets/{*}sheet")
        return str(next(etree.QName(key).namespace for key in entry.attrib if key.endswith("}id")))

    def add_sheet(self, name: str) -> None:
        """Add a last sheet, with no cells and a frozen first row."""
        sheets = self.edit(self._main_part).find("{*}sheets")
        root = etree.fromstring(f'<worksheet xmlns="{etree.QName(sheets).namespace}"/>')
        view = add_node(add_node(root, "sheetViews"), "sheetView", workbookViewId=0)
        add_node(view, "pane", ySplit=1, topLeftCell="A2", activePane="bottomLeft", state="frozen")
        add_node(root, "sheetData")
        part, link_id = self.add_part(self._main_part, "worksheet", _WORKSHEET_TYPE, root)
        self.sheet_parts[name] = part

        sheet_id = 1 + max(int(each.get("sheetId")) for each in sheets)
        entry = add_node(sheets, "sheet", name=name, sheetId=sheet_id)
        entry.set(f"{{{self.link_namespace}}}id", link_id)

    def add_part(self, owner: str, kind: str, content_type: str, root: Node) -> tuple[str, str]:
        """Add a worksheet, a drawing or a chart. Return its name, and the id of `owner`'s link."""
        stem = posixpath.join(posixpath.dirname(self._main_part), _PART_STEMS[kind])
        taken = {*self.package.namelist(), *self._edited}
        part = f"{stem}{_first_free_number(stem, '.xml', taken)}.xml"
        self.edit(part, root)
        content_types = self.edit(CONTENT_TYPES_PART)
        add_node(content_types, "Override", PartName=f"/{part}", ContentType=content_type)

        listing = relationships_part(owner)
        links = self.edit(listing, None if listing in taken else etree.fromstring(_NO_LINKS))
        link_id = f"rId{_first_free_number('rId', '', {link.get('Id') for link in links})}"
        target = posixpath.relpath(f"/{part}", posixpath.dirname(f"/{owner}"))
        link_type = f"{self.link_namespace}/{kind}"
        add_node(links, "Relationship", Id=link_id, Type=link_type, Target=target)
        return part, link_id

    def _edit_main_node(self, name: str) -> Node:
        """Return the workbook's `calcPr` or `definedNames` node to change, adding it if need be."""
        root = self.edit(self._main_part)
        node = root.find("{*}" + name)
        if node is None:
            node = new_node(root, name)
            earlier = [each for each in root if local_name(each) in _NODES_BEFORE_CALCULATION]
            earlier[-1].addnext(node)
        return node


def _serialised(root: Node) -> bytes:
    return bytes(etree.tostring(root, encoding="UTF-8", standalone=True))


def _in_blocks(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the pieces joined into blocks that are each worth handing to another thread."""
    block = []
    size = 0
    for piece in pieces:
        block.append(piece)
        size += len(piece)
        if size >= _BLOCK_BYTES:
            yield b"".join(block)
            block = []
            size = 0
    yield b"".join(block)


def absolute_range(area: Area) -> str:
    """Return an area as in `$B$2:$B$61`."""
    top, left, bottom, right = area
    return f"${column_letters(left)}${top + 1}:${column_letters(right)}${bottom + 1}"


def on_sheet(sheet_name: str, cells: str) -> str:
    """Return a reference to cells of a sheet, whose name is quoted unless it is a plain word."""
    if _PLAIN_WORD.fullmatch(sheet_name):
        return f"{sheet_name}!{cells}"
    escaped = sheet_name.replace("'", "''")
    return f"'{escaped}'!{cells}"


def _first_free_number(prefix: str, suffix: str, taken: Container[str]) -> int:
    """Return the least number from 1 that, between `prefix` and `suffix`, makes a new name."""
    number = 1
    while f"{prefix}{number}{suffix}" in taken:
        number += 1
    return number


def open_workbook(book: Book | FileSheets) -> Workbook | None:
    """Return the file that a book was read from, to edit; None if it is not an xlsx package."""
    assert book.path is not None
    data = book.path.read_bytes()
    # An xls file can hold a zip archive, which `is_zipfile` alone would find.
    if not data.startswith(ZIP_SIGNATURE) or not zipfile.is_zipfile(io.BytesIO(data)):
        return None
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        return Workbook(data) if CONTENT_TYPES_PART in package.namelist() else None
