"""Draw the chart of Δ1 against Δ_L on the sheet of the `Sensitivity` table."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import Any
from xml.sax.saxutils import escape

import pandas as pd
from lxml import etree

from zsheet.io.fill.page_setup import PRINT_AREA
from zsheet.io.fill.workbook import Workbook, absolute_range, on_sheet
from zsheet.io.fill.worksheet import Node, child_in_order
from zsheet.messages import writing as messages
from zsheet_schemas import tables
from zsheet_schemas.column import Column
from zsheet_schemas.common import ROW, SHEET

# One for each curve that is drawn.
_COLOURS = (
    "1F77B4", "FF7F0E", "2CA02C", "D62728", "9467BD", "8C564B", "E377C2", "7F7F7F", "BCBD22",
    "17BECF", "000000", "1F3864",
)  # fmt: skip
# The cells that the chart covers, to the right of the table.
_LEFT = len(tables.SENSITIVITY.columns) + 1
_TOP = 1
_RIGHT = _LEFT + 12
_BOTTOM = _TOP + 25
# Where the axes end: at 200 %.
_LARGEST_CHANGE = 2

_DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"
_CHART_TYPE = "application/vnd.openxmlformats-officedocument.drawingml.chart+xml"
# What the names of the drawing namespaces start with, in each of Excel's two sets.
_USUAL_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_STRICT_DRAWING = "http://purl.oclc.org/ooxml/drawingml"
_GREY_LINE = '<c:spPr><a:ln><a:solidFill><a:srgbClr val="{}"/></a:solidFill></a:ln></c:spPr>'


def draw_chart(workbook: Workbook, sheet_name: str, lines: pd.DataFrame, language: str) -> None:
    """Draw a curve for each of the table's first rows, in place of an earlier run's chart.

    A sheet that has only charts of the user's own making is left as it is.
    """
    sheet_part = workbook.sheet_parts[sheet_name]
    drawings = workbook.parts_of_type(sheet_part, "drawing")
    charts = [chart for each in drawings for chart in workbook.parts_of_type(each, "chart")]
    titles = messages.CHART_TITLE.text
    earlier = [part for part in charts if _title_of(workbook.read(part)) in titles]
    if charts and not earlier:
        return
    is_strict = workbook.link_namespace.startswith("http://purl")
    base = _STRICT_DRAWING if is_strict else _USUAL_DRAWING
    namespaces = (
        f'xmlns:a="{base}/main" xmlns:c="{base}/chart" xmlns:xdr="{base}/spreadsheetDrawing" '
        f'xmlns:r="{workbook.link_namespace}"'
    )
    chart = etree.fromstring(_chart(namespaces, sheet_name, lines, language))
    if earlier:
        workbook.edit(earlier[0], chart)
        return

    if drawings:
        drawing_part = drawings[0]
    else:
        drawing = etree.fromstring(f"<xdr:wsDr {namespaces}/>")
        drawing_part, link_id = workbook.add_part(sheet_part, "drawing", _DRAWING_TYPE, drawing)
        link = child_in_order(workbook.edit(sheet_part), "drawing")
        link.set(f"{{{workbook.link_namespace}}}id", link_id)
    _, link_id = workbook.add_part(drawing_part, "chart", _CHART_TYPE, chart)
    drawing = workbook.edit(drawing_part)
    shape_id = 1 + max((int(each.get("id")) for each in drawing.iter("{*}cNvPr")), default=1)
    drawing.append(etree.fromstring(_anchor(namespaces, f"{base}/chart", shape_id, link_id)))
    # The table is there for the chart, and would fill a dozen pages.
    if workbook.sheet_range(sheet_name, PRINT_AREA) is None:
        cells = absolute_range((_TOP, _LEFT, _BOTTOM, _RIGHT))
        workbook.name_sheet_range(sheet_name, PRINT_AREA, cells)


def _title_of(chart: Node) -> str:
    return "".join(each.text or "" for each in chart.iterfind("{*}chart/{*}title//{*}t"))


def _anchor(namespaces: str, chart_namespace: str, shape_id: int, link_id: str) -> str:
    """Return the XML that puts a chart over its cells."""

    def corner(tag: str, row: int, index: int) -> str:
        return (
            f"<xdr:{tag}><xdr:col>{index}</xdr:col><xdr:colOff>0</xdr:colOff>"
            f"<xdr:row>{row}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:{tag}>"
        )

    return f"""<xdr:twoCellAnchor {namespaces} editAs="absolute">
        {corner("from", _TOP, _LEFT)}{corner("to", _BOTTOM, _RIGHT)}
        <xdr:graphicFrame macro="">
            <xdr:nvGraphicFramePr>
                <xdr:cNvPr id="{shape_id}" name="Δ1"/><xdr:cNvGraphicFramePr/>
            </xdr:nvGraphicFramePr>
            <xdr:xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xdr:xfrm>
            <a:graphic><a:graphicData uri="{chart_namespace}">
                <c:chart r:id="{link_id}"/>
            </a:graphicData></a:graphic>
        </xdr:graphicFrame>
        <xdr:clientData/>
    </xdr:twoCellAnchor>"""


def _chart(namespaces: str, sheet_name: str, lines: pd.DataFrame, language: str) -> str:
    x_limits = f'<c:max val="{_LARGEST_CHANGE}"/><c:min val="-1"/>'
    # Near a short, a match's curve would flatten all the others.
    is_steep = (lines[tables.DELTA1.name] > _LARGEST_CHANGE).any()
    y_limits = f'<c:max val="{_LARGEST_CHANGE}"/>' if is_steep else ""
    return f"""<c:chartSpace {namespaces}>
        <c:roundedCorners val="0"/>
        <c:chart>
            {_title(messages.CHART_TITLE.text.text(language), 14)}
            <c:autoTitleDeleted val="0"/>
            <c:plotArea>
                <c:layout/>
                <c:scatterChart>
                    <c:scatterStyle val="lineMarker"/><c:varyColors val="0"/>
                    {"".join(_curves(sheet_name, lines))}
                    <c:axId val="1"/><c:axId val="2"/>
                </c:scatterChart>
                {_axis(messages.CHART_X_TITLE.text.text(language), x_limits, is_across=True)}
                {_axis(messages.CHART_Y_TITLE.text.text(language), y_limits, is_across=False)}
            </c:plotArea>
            <c:legend><c:legendPos val="r"/><c:overlay val="0"/></c:legend>
            <c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/>
        </c:chart>
    </c:chartSpace>"""


def _title(text: str, size_pt: int) -> str:
    return f"""<c:title>
        <c:tx><c:rich><a:bodyPr/><a:p><a:r>
            <a:rPr sz="{100 * size_pt}"/><a:t>{escape(text)}</a:t>
        </a:r></a:p></c:rich></c:tx>
        <c:overlay val="0"/>
    </c:title>"""


def _axis(title: str, limits: str, is_across: bool) -> str:
    """Return an axis in percent, with its figures at the chart's edge, clear of the curves."""
    own_id, other_id = (1, 2) if is_across else (2, 1)
    # Behind a pad of 40 dB, Δ1 is some hundredths of a percent.
    number_format = "0%" if is_across else "0.0##%"
    return f"""<c:valAx>
        <c:axId val="{own_id}"/>
        <c:scaling><c:orientation val="minMax"/>{limits}</c:scaling>
        <c:delete val="0"/><c:axPos val="{"b" if is_across else "l"}"/>
        <c:majorGridlines>{_GREY_LINE.format("D9D9D9")}</c:majorGridlines>
        {_title(title, 10)}
        <c:numFmt formatCode="{number_format}" sourceLinked="0"/>
        <c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>
        {_GREY_LINE.format("808080")}
        <c:crossAx val="{other_id}"/><c:crosses val="autoZero"/><c:crossBetween val="midCat"/>
    </c:valAx>"""


def _curves(sheet_name: str, lines: pd.DataFrame) -> Iterator[str]:
    """Yield each curve. Its points are consecutive lines of the table."""

    def cells(column: Column, start: int, stop: int) -> str:
        index = list(lines).index(column.name)
        # The header comes first.
        reference = on_sheet(sheet_name, absolute_range((start + 1, index, stop, index)))
        values = lines[column.name].iloc[start:stop].tolist()
        return _reference("str" if column is tables.CURVE else "num", reference, values)

    owners = zip(lines[SHEET.name], lines[ROW.name], strict=True)
    start = 0
    for number, (_, points) in enumerate(islice(groupby(owners), len(_COLOURS))):
        stop = start + len(list(points))
        yield f"""<c:ser>
            <c:idx val="{number}"/><c:order val="{number}"/>
            <c:tx>{cells(tables.CURVE, start, start + 1)}</c:tx>
            <c:spPr><a:ln w="22225">
                <a:solidFill><a:srgbClr val="{_COLOURS[number]}"/></a:solidFill>
            </a:ln></c:spPr>
            <c:marker><c:symbol val="none"/></c:marker>
            <c:xVal>{cells(tables.DELTA_L, start, stop)}</c:xVal>
            <c:yVal>{cells(tables.DELTA1, start, stop)}</c:yVal>
            <c:smooth val="0"/>
        </c:ser>"""
        start = stop


def _reference(kind: str, reference: str, values: Sequence[Any]) -> str:
    """Return a reference to cells, with their values for a viewer that does not look them up."""
    points = "".join(
        f'<c:pt idx="{index}"><c:v>{_as_xml(value)}</c:v></c:pt>'
        for index, value in enumerate(values)
        if not pd.isna(value)
    )
    return (
        f"<c:{kind}Ref><c:f>{escape(reference)}</c:f>"
        f'<c:{kind}Cache><c:ptCount val="{len(values)}"/>{points}</c:{kind}Cache></c:{kind}Ref>'
    )


def _as_xml(value: Any) -> str:
    """Return a value as text, without the control characters that XML cannot hold."""
    return escape("".join(filter(str.isprintable, str(value))))
