"""Writes a table in each of the file formats that Takt reads. Its text needs no escapes."""

import gzip
import io
import zipfile
from collections.abc import Callable

Rows = list[list[str]]

RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(members: dict[str, str]) -> bytes:
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return saved.getvalue()


def marked_up(rows: Rows, row_form: str, cell_form: str) -> str:
    return "\n".join(row_form.format("".join(map(cell_form.format, row))) for row in rows)


def as_csv(rows: Rows) -> bytes:
    return "".join(",".join(row) + "\n" for row in rows).encode()


def as_xlsx(rows: Rows) -> bytes:
    cells = marked_up(rows, "<row>{}</row>", '<c t="inlineStr"><is><t>{}</t></is></c>')
    link = (
        '<Relationships><Relationship Id="a" Type="' + RELATIONSHIP + '/{}" Target="{}"/>'
        "</Relationships>"
    )
    return zipped(
        {
            "_rels/.rels": link.format("officeDocument", "xl/workbook.xml"),
            "xl/workbook.xml": f'<workbook xmlns:r="{RELATIONSHIP}"><sheets>'
            '<sheet name="s" r:id="a"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": link.format("worksheet", "sheet.xml"),
            "xl/sheet.xml": f"<worksheet><sheetData>{cells}</sheetData></worksheet>",
        }
    )


def as_ods(rows: Rows) -> bytes:
    cells = marked_up(rows, "<table-row>{}</table-row>", "<table-cell><p>{}</p></table-cell>")
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": f'<document-content><body><spreadsheet><table name="s">{cells}</table>'
            "</spreadsheet></body></document-content>",
        }
    )


def as_xml_spreadsheet(rows: Rows) -> bytes:
    cells = marked_up(rows, "<Row>{}</Row>", '<Cell><Data Type="String">{}</Data></Cell>')
    return (
        '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">'
        f'<Worksheet Name="s"><Table>{cells}</Table></Worksheet></Workbook>'
    ).encode()


def as_html(rows: Rows) -> bytes:
    return f"<html><table>{marked_up(rows, '<tr>{}</tr>', '<td>{}</td>')}</table></html>".encode()


def as_gzipped_xes(events: Rows) -> bytes:
    """The first column names the trace, and the headings of the others are the events' keys."""
    traces: dict[str, list[str]] = {}
    for name, *cells in events[1:]:
        pairs = zip(events[0][1:], cells, strict=True)
        attributes = "".join(f'<string key="{key}" value="{value}"/>' for key, value in pairs)
        traces.setdefault(name, []).append(f"<event>{attributes}</event>\n")
    body = "".join(
        f'<trace><string key="concept:name" value="{name}"/>{"".join(items)}</trace>'
        for name, items in traces.items()
    )
    return gzip.compress(f'<?xml version="1.0"?><log xes.version="1.0">{body}</log>'.encode(), 1)


FORMATS: dict[str, Callable[[Rows], bytes]] = {
    "CSV": as_csv,
    "gzipped CSV": lambda rows: gzip.compress(as_csv(rows), 1),
    "`.xlsx`": as_xlsx,
    "`.ods`": as_ods,
    "XML Spreadsheet": as_xml_spreadsheet,
    "HTML": as_html,
}
