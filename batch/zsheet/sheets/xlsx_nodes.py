"""Making and reading the nodes of a workbook's XML."""

import re
from typing import Any

from zsheet.sheets.book import Area, column_index, column_letters

Node = Any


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
