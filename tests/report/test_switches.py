"""The drawing of a switched attenuator, read as a builder would read it, has the stated loss."""

import re
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.cluster.hierarchy import DisjointSet

from support import solve
from zsheet.messages.message import Voice
from zsheet.report import pictures
from zsheet.report.drawing.switches import switched_schematic


def points_of(path):
    numbers = [float(each) for each in re.findall(r"-?[\d.]+", path.get("d"))]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def lies_on(point, start, end):
    length = np.hypot(*np.subtract(start, end))
    return sum(np.hypot(*np.subtract(point, each)) for each in (start, end)) < length + 1e-6


class Drawing:
    """The resistors and terminals in some strips, and which of their points are joined."""

    def __init__(self, strips):
        self.joined = DisjointSet()
        # Each is its label's lines and its two ends.
        self.boxes = []
        self.terminals = {}
        for number, strip in enumerate(strips):
            self.read(number, list(ElementTree.fromstring(strip)))

    def join(self, *nodes):
        for node in nodes:
            self.joined.add(node)
            self.joined.merge(nodes[0], node)

    def read(self, strip, shapes):
        wires = []
        for at, shape in enumerate(shapes):
            points = points_of(shape) if shape.tag == "path" else []
            if len(points) == 5 and points[0] == points[-1]:
                ends = [(strip, *np.mean(pair, axis=0)) for pair in (points[1:3], points[3:])]
                label = [each.text for each in shapes[at + 1 : at + 3] if each.tag == "text"]
                self.boxes.append((label, ends))
            # The arrow across a box is no wire.
            elif len(points) < 5:
                wires += pairwise(points)
            if shape.get("class") == "joint":
                self.join(shape.text, (strip, *points_of(shapes[at - 1])[-1]))
            ports = [each for each in shapes[max(at - 3, 0) : at] if each.get("class") == "port"]
            if shape.get("class") == "ref" and len(ports) == 2:
                places = [(strip, float(each.get("cx")), float(each.get("cy"))) for each in ports]
                self.terminals[shape.text] = places
        corners = {point for wire in wires for point in wire}
        for wire in wires:
            self.join(*((strip, *point) for point in corners if lies_on(point, *wire)))

    def loss_db(self, rg, rl):
        resistors = [(rg, self.terminals["generator"]), (rl, self.terminals["load"])]
        for label, ends in self.boxes:
            if label[0] in self.terminals:
                for end, terminal in zip(ends, self.terminals[label[0]], strict=True):
                    self.join(end, terminal)
            else:
                number, unit = label[1].split()
                resistors.append((float(number) * {"Ω": 1, "kΩ": 1e3}[unit], ends))
        roots = list({self.joined[each] for each in self.joined})

        def across(ends):
            first, second = (np.eye(len(roots))[roots.index(self.joined[each])] for each in ends)
            return first - second

        conductances = sum(np.outer(across(ends), across(ends)) / ohm for ohm, ends in resistors)
        volts = np.linalg.pinv(conductances) @ across(self.terminals["generator"]) / rg
        load_watts = (across(self.terminals["load"]) @ volts) ** 2 / rl
        return 10 * np.log10(1 / (4 * rg) / load_watts)


@pytest.mark.parametrize(
    ("cells", "positions"),
    [
        ({"network": "binary", "step": 1, "steps": 21}, [0, 10, 21]),
        ({"network": "binary", "step": 1, "steps": 7, "series": "E12", "pairs": True}, [0, 3, 5]),
        ({"network": "decade", "step": 1, "steps": 23}, [0, 9, 23]),
        ({"network": "step-ladder", "RL": 75, "step": 10, "steps": 4}, [0, 1, 4]),
        ({"network": "tap-ladder-3db", "RL": 100, "step": 3, "steps": 7}, [0, 2, 7]),
        ({"network": "tap-ladder-6db", "dB": 4, "step": 10, "steps": 1}, [0, 1]),
        ({"network": "bridged-t", "step": 2, "steps": 13}, [0, 1, 13]),
        ({"network": "bridged-t", "dB": 3, "step": 2, "steps": 1}, [0, 1]),
        ({"network": "lattice", "step": 3, "steps": 2}, [0, 1, 2]),
    ],
    ids=lambda each: each["network"] if isinstance(each, dict) else "",
)
def test_what_is_drawn_has_every_part_and_the_loss_of_its_position(
    cells, positions, tmp_path, monkeypatch
):
    builds = []
    monkeypatch.setattr(pictures, "design_schematic", lambda build, _: builds.append(build) or [])
    cells = {"Rg": 50, "RL": 50} | cells
    result = solve({"report": tmp_path / "page.html"}, **cells)
    for position in positions:
        turned = replace(builds[0], physical=replace(builds[0].physical, position=position))
        _, *strips = switched_schematic(turned, Voice())
        drawing = Drawing(strips)
        parts = [label for label, _ in drawing.boxes if label[0].startswith("R")]
        assert sorted(parts) == sorted(result["Parts"][["ref", "label"]].to_numpy().tolist())
        stated_db = result["Steps"].built_loss_db[position]
        assert drawing.loss_db(cells["Rg"], cells["RL"]) == pytest.approx(stated_db, abs=1e-6)


@pytest.mark.parametrize(
    ("cells", "titles"),
    [
        ({"network": "binary", "step": 0.5, "steps": 7}, ["S1: 2 dB", "S2: 1 dB", "S3: 0.5 dB"]),
        ({"network": "step-ladder", "step": 10, "steps": 2}, ["S2: 10 dB", "S1: 10 dB"]),
        (
            {"network": "tap-ladder-6db", "step": 10, "steps": 2},
            ["26.02 dB", "16.02 dB", "6.02 dB"],
        ),
        ({"network": "bridged-t", "dB": 3, "step": 2, "steps": 1}, ["3 dB", "5 dB"] * 2),
    ],
)
def test_each_switch_or_contact_says_what_it_loses(cells, titles, tmp_path):
    solve({"report": tmp_path / "page.html"}, Rg=50, RL=50, **cells)
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert re.findall(r'class="switch">([^<]* dB)<', page) == titles
