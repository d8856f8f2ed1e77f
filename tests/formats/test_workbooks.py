"""A workbook of any format gives the same orders as a clean list, or is refused with the cause."""

import io
import zipfile

import pytest
import yaml

SHOP = """
start: 2026-03-02 06:00
stages: {cut: [saw]}
products: {Gehäuse: {route: [{stage: cut, time: 1}]}, p: {route: [{stage: cut, time: 2}]}}
orders: list
"""
TRANSITIONAL = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRICT = "http://purl.oclc.org/ooxml/officeDocument/relationships"
DATE, MINUTES, HOURS, SECONDS, TIME = range(1, 6)
STYLES = """<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[mm]"/>
<numFmt numFmtId="165" formatCode="[ss]"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="46"/><xf numFmtId="165"/>
<xf numFmtId="20"/></cellXfs></styleSheet>"""
RECALCULATE = '<calcPr fullCalcOnLoad="1"/>'


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def cell(value):
    """Text, a number, a number with its style, or a cell's own XML."""
    if isinstance(value, str):
        return value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{value}</t></is></c>'
    number, style = value if isinstance(value, tuple) else (value, 0)
    return f'<c s="{style}"><v>{number}</v></c>'


def row(*cells, more=""):
    return f"<row {more}>{''.join(map(cell, cells))}</row>"


def sheet(*rows, merged=(), columns=""):
    ranges = "".join(f'<mergeCell ref="{ref}"/>' for ref in merged)
    data = f"<sheetData>{''.join(rows)}</sheetData>"
    return f"<worksheet><cols>{columns}</cols>{data}<mergeCells>{ranges}</mergeCells></worksheet>"


def relationships(targets, schema=TRANSITIONAL):
    items = (
        f'<Relationship Id="r{i}" Type="{schema}/{kind}" Target="{target}"/>'
        for i, (kind, target) in enumerate(targets)
    )
    return f"<Relationships>{''.join(items)}</Relationships>"


def parts(*sheets, more="", hidden=(), strings="", schema=TRANSITIONAL):
    tabs = "".join(
        f'<sheet name="S{i}" state="{"hidden" if i in hidden else "visible"}" r:id="r{i}"/>'
        for i in range(len(sheets))
    )
    targets = [("worksheet", f"sheets/{i}.xml") for i in range(len(sheets))]
    targets += [("styles", "looks.xml"), ("sharedStrings", "texts.xml")]
    return {
        "_rels/.rels": relationships([("officeDocument", "book/main.xml")], schema),
        "book/main.xml": f'<workbook xmlns:r="{schema}"><sheets>{tabs}</sheets>{more}</workbook>',
        "book/_rels/main.xml.rels": relationships(targets, schema),
        "book/looks.xml": STYLES,
        "book/texts.xml": f"<sst>{strings}</sst>",
    } | {f"book/sheets/{i}.xml": text for i, text in enumerate(sheets)}


def xlsx(*rows, merged=(), columns="", **options):
    return zipped(parts(sheet(*rows, merged=merged, columns=columns), **options))


HEADER = row("id", "product", "quantity", "due")
FIRST = row("007", "Gehäuse", 1200, (46084, DATE))
SECOND = row("B 2", "Gehäuse", 3, (46085, DATE))
PLAIN = sheet(HEADER, FIRST, SECOND)
MEANING = [("007", "Gehäuse", "1200", "2520"), ("B 2", "Gehäuse", "3", "3960")]


def moved(target, member):
    members = parts(PLAIN)
    members[member] = members.pop("book/sheets/0.xml")
    rels = "book/_rels/main.xml.rels"
    return zipped(members | {rels: members[rels].replace("sheets/0.xml", target)})


def ods_text(text, more=""):
    return f"<t:table-cell {more}><x:p>{text}</x:p></t:table-cell>"


def ods_value(kind, value, shown):
    attribute = "value" if kind == "float" else f"{kind}-value"
    return ods_text(shown, f'o:value-type="{kind}" o:{attribute}="{value}"')


ODS = f"""<?xml version="1.0" encoding="UTF-8"?>
<o:document xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0">
<s:style s:name="unseen"><s:table-properties t:display="false"/></s:style><o:spreadsheet>
<t:table t:name="Old" t:style-name="unseen">
<t:table-row>{ods_text("id")}{ods_text("product")}</t:table-row>
<t:table-row>{ods_text("old")}{ods_text("p")}</t:table-row></t:table>
<t:table t:name="New"><t:table-row t:number-rows-repeated="2"><t:table-cell/></t:table-row>
<t:table-row>{"".join(map(ods_text, ["id", "product", "quantity", "due"]))}</t:table-row>
<t:table-row>{ods_value("float", 7, "007")}
<t:table-cell t:number-rows-spanned="2"><o:annotation><x:p>Ask first</x:p></o:annotation>
<x:p>Ge<x:span>häu</x:span>se</x:p></t:table-cell>
{ods_value("float", 1200, "1.200,00")}{ods_value("date", "2026-03-03", "03/03/26")}</t:table-row>
<t:table-row id="second">{ods_text("B<x:s/>2")}<t:covered-table-cell/>
{ods_value("float", 3, "3 pcs")}{ods_value("date", "2026-03-04", "04/03/26")}
<t:table-cell t:number-columns-repeated="16380"/></t:table-row>
<t:table-row t:number-rows-repeated="1048571"><t:table-cell t:number-columns-repeated="16384"/>
</t:table-row></t:table></o:spreadsheet></o:document>"""


def xml_cell(value, kind="String", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'


XML_2003 = f"""<?xml version="1.0" encoding="windows-1250"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
<Style ss:ID="day"><NumberFormat ss:Format="Short Date"/></Style>
<Style ss:ID="bold" ss:Parent="day"/>
<Style ss:ID="id"><NumberFormat ss:Format="000"/></Style>
<Style ss:ID="money"><NumberFormat ss:Format="Currency"/></Style></Styles>
<Worksheet ss:Name="Old"><Table><Row>{xml_cell("id")}{xml_cell("product")}</Row>
<Row>{xml_cell("old")}{xml_cell("p")}</Row></Table>
<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="New"><Table><Column ss:StyleID="id"/>
<Row ss:Index="3">{xml_cell("id", more='ss:MergeAcross="1"')}
{"".join(map(xml_cell, ["product", "quantity", "due"]))}</Row>
<Row>{xml_cell(7, "Number")}<Cell ss:Index="3" ss:MergeDown="1">
<ss:Data ss:Type="String">Ge<html:B>häu</html:B>se</ss:Data>
<Comment><Data>Ask first</Data></Comment></Cell>
{xml_cell(1200, "Number", 'ss:StyleID="money"')}
{xml_cell("2026-03-03T00:00:00.000", "DateTime", 'ss:StyleID="day"')}</Row>
<Row id="second">{xml_cell("B 2")}{xml_cell(3, "Number", 'ss:Index="4"')}
{xml_cell(46085, "Number", 'ss:StyleID="bold"')}</Row></Table></Worksheet></Workbook>"""

HTML = """<html><head><meta charset="iso-8859-1"><style>td > b { }</style>
<script>write("<table><tr><td>id<td>product")</script></head><body><!-- <table> -->
<TABLE border=1><tr><td colspan=4>Open orders, 1 < 2</td></tr>
<thead><tr><TH>id<th>product<th title="a > b">quantity<th>due</thead>
<tr><td x:num="7">007<td rowspan='2'><b>Ge</b>h&auml;use&nbsp;<td x:num="1200">1.200
<td x:num="46084">03/03/2026
<tr id="second"><td><table><tr><td>B
   &#x32;</td></tr></table></td><td>&#51;</td><td sdval="46085">04/03/2026</td></tr>
</TABLE></body></html>"""

FORMS = {
    "parts with other names": zipped(parts(PLAIN)),
    "strict": zipped(parts(PLAIN, schema=STRICT)),
    "macros": zipped(parts(PLAIN) | {"book/vbaProject.bin": b"\xd0\xcf\x11\xe0"}),
    "utf-16 parts": zipped({name: text.encode("utf-16") for name, text in parts(PLAIN).items()}),
    "absolute target": moved("/other/a.xml", "other/a.xml"),
    "relative target": moved("./../other/a.xml", "other/a.xml"),
    "percent-encoded target": moved("sheet%201.xml", "book/sheet 1.xml"),
    "other case": moved("SHEETS/A.xml", "Book/sheets/a.XML"),
    "backslashes": moved("sheets\\a.xml", "book\\sheets\\a.xml"),
    "hidden sheet first": zipped(parts(sheet(HEADER, row("old", "p")), PLAIN, hidden=[0])),
    "escapes and runs": xlsx(
        row("id", "product", "quantity", "due_x000D_"),
        row("007_x000D_", '<c t="s"><v>0</v></c>', 1200, (46084, DATE)),
        row('<c t="str"><f>X</f><v>B_x0020_2</v></c>', "Geh_x00E4_use", 3, (46085, DATE)),
        strings="<si><r><t>Ge</t></r><r><t>häuse</t></r><rPh><t>ゲ</t></rPh></si>",
    ),
    "iso dates": xlsx(
        HEADER,
        row("007", "Gehäuse", 1200, '<c t="d" s="1"><v>2026-03-03T00:00:00</v></c>'),
        row("B 2", "Gehäuse", 3, '<c t="d"><v>2026-03-04T00:00:00.000Z</v></c>'),
    ),
    "cells out of order": xlsx(
        HEADER,
        FIRST,
        row(
            '<c r="C9"><v>3</v></c>',
            (46085, DATE),
            '<c r="a9" t="str"><v>B 2</v></c>',
            "Gehäuse",
        ),
    ),
    "merged down": xlsx(HEADER, FIRST, row("B 2", "", 3, (46085, DATE)), merged=["B2:B1048576"]),
    "merged rows": xlsx(
        HEADER, FIRST, FIRST, row(), SECOND, merged=["A2:A4", "B2:B4", "C2:C4", "D2:D4"]
    ),
    "second line of a remark": xlsx(
        row("id", "product", "quantity", "due", "remark"),
        FIRST,
        row("", "", "", "", "Ask first"),
        SECOND,
        merged=["A2:A3", "B2:B3", "C2:C3", "D2:D3"],
    ),
    "merged title and group": xlsx(
        row(*["Open orders"] * 4),
        HEADER,
        row("Customer 1"),
        FIRST,
        row(*["Customer 2"] * 4),
        SECOND,
        merged=["A1:XFD1", "A3:D3", "A5:D5"],
    ),
    "heading merged across": xlsx(
        row("id", "product", "quantity", "due", "due"), FIRST, SECOND, merged=["D1:E1"]
    ),
    "header of two rows": xlsx(
        row("id", "product", "Terms"),
        row("", "", "quantity", "due"),
        FIRST,
        SECOND,
        merged=["A1:A2", "B1:B2", "C1:D1"],
    ),
    "many huge ranges": xlsx(HEADER, FIRST, SECOND, merged=["F1:XFD1048576"] * 20_000),
    "faults in an unused column": xlsx(
        row("id", "product", "quantity", "due", "remark"),
        FIRST.replace("</row>", '<c t="e"><v>#REF!</v></c></row>'),
        SECOND.replace("</row>", "<c><f>A1</f></c></row>"),
    ),
    "calculated formulas": xlsx(
        HEADER, FIRST.replace("<v>1200", "<f>600*2</f><v>1200"), SECOND, more=RECALCULATE
    ),
    "ods": zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": ODS}
    ),
    "flat ods": ODS.encode(),
    "xml 2003": XML_2003.encode("cp1250"),
    "xml 2003 in utf-16": XML_2003.replace("windows-1250", "UTF-16").encode("utf-16"),
    "html": HTML.encode(),
    "html in a code page": HTML.replace("&auml;", "ä").encode("cp1252"),
    "html that is not in its code page": HTML.replace("&auml;", "ä").encode(),
    "web archive": (
        "MIME-Version: 1.0\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n"
        + HTML.replace("=", "=3D").replace("&auml;", "=C3=\r\n=A4")
    ).encode(),
}


@pytest.fixture
def load(takt, shop_file, tmp_path):
    def run(content, *settings, status=0):
        (tmp_path / "list").write_bytes(content)
        options = [f"--set=spreadsheet.{setting}" for setting in settings]
        done = takt("check", shop_file(SHOP), "--expand", *options, status=status)
        orders = yaml.load(done.stdout or "orders: []", yaml.BaseLoader)["orders"]
        keys = ["id", "product", "quantity", "due"]
        return [tuple(order.get(key) for key in keys) for order in orders], done.stderr

    return run


@pytest.mark.parametrize("form", FORMS)
def test_each_form_means_the_same(load, form):
    assert load(FORMS[form])[0] == MEANING


HIDDEN_ROWS = {
    "xlsx": xlsx(HEADER, FIRST, SECOND.replace("<row ", '<row hidden="1"')),
    "ods": ODS.replace('id="second"', 't:visibility="filter"').encode(),
    "xml 2003": XML_2003.replace('id="second"', 'ss:Hidden="1"').encode(),
    "html": HTML.replace('id="second"', 'style="DISPLAY: none"').encode(),
}


@pytest.mark.parametrize("form", HIDDEN_ROWS)
def test_a_hidden_row_is_read_with_a_note_unless_it_is_skipped(load, form):
    orders, notes = load(HIDDEN_ROWS[form])
    assert orders == MEANING
    assert "hidden_rows" in notes
    assert load(HIDDEN_ROWS[form], "hidden_rows=skip")[0] == MEANING[:1]


ZERO = "<c><f>1-1</f><v>0</v></c>"
NOTES = {
    "merged from above (first in line 3)": FORMS["merged down"],
    "this sheet is hidden": zipped(parts(sheet(row("Read me")), PLAIN, hidden=[1])),
    "'quantity' is hidden": xlsx(
        HEADER, FIRST, SECOND, columns='<col min="3" max="3" hidden="1"/>'
    ),
    "the stored result 0 is used for 1 of its formulas (first in line 2)": xlsx(
        row("id", "product", "quantity", "due", "arrival"),
        row("007", "Gehäuse", "<c><f>600*2</f><v>1200</v></c>", (46084, DATE), ZERO),
        SECOND,
        more=RECALCULATE,
    ),
    "may be cut short": HTML.removesuffix("</TABLE></body></html>").encode(),
    "2 tables are read as one": ("<table><tr><td>Plant<td>North</table>" + HTML).encode(),
}


@pytest.mark.parametrize("note", NOTES)
def test_what_is_assumed_is_reported(load, note):
    orders, notes = load(NOTES[note])
    assert orders == MEANING
    assert note in notes


def test_of_two_equal_headings_the_visible_one_is_used(load):
    content = xlsx(
        row("id", "product", "quantity", "quantity"),
        row("A", "p", 5, 7),
        columns='<col min="3" max="3" hidden="1"/>',
    )
    assert load(content)[0] == [("A", "p", "7", None)]


def test_a_calculated_zero_is_a_value(load):
    assert load(xlsx(HEADER, row("A", "p", 2, ZERO)))[0] == [("A", "p", "2", "0")]


def test_booleans_are_words(load):
    rows = [row(f'<c t="b"><v>{value}</v></c>', "p") for value in (1, 0)]
    assert [order[0] for order in load(xlsx(HEADER, *rows))[0]] == ["TRUE", "FALSE"]


def test_an_elapsed_time_in_a_list_is_a_time_since_the_start(load):
    dues = [(120 / 1440, MINUTES), (36.5 / 24, HOURS), (90 / 86400, SECONDS)]
    rows = [row(f"A{i}", "p", 1, due) for i, due in enumerate(dues)]
    assert [order[3] for order in load(xlsx(HEADER, *rows))[0]] == ["120", "2190", "1.5"]


def test_an_ods_style_tells_an_elapsed_time(load):
    shared = '<n:time-style s:name="N1" n:truncate-on-overflow="false"/>'
    styles = '<s:style s:name="c1" s:data-style-name="N1"/><o:spreadsheet>'
    due = ods_text("02:00", 't:style-name="c1" o:value-type="time" o:time-value="PT02H00M00S"')
    content = ODS.replace("<o:spreadsheet>", styles).replace(ODS_DUE, due)
    assert load(zipped({"styles.xml": shared, "content.xml": content}))[0][0][3] == "120"


@pytest.mark.parametrize("style", [MINUTES, HOURS, SECONDS, TIME])
def test_a_duration_in_a_log_needs_no_unit(takt, tmp_path, style):
    (tmp_path / "log").write_bytes(
        xlsx(
            row("order", "machine", "date", "start", "duration"),
            row("A", "saw", (46084, DATE), (8 / 24, TIME), (150 / 1440, style)),
        )
    )
    shop = yaml.safe_load(takt("import", tmp_path / "log").stdout)
    assert [product["route"][0]["time"] for product in shop["products"].values()] == [150]


def with_due(due, **options):
    return xlsx(HEADER, row("A", "p", 1, due), **options)


COMPOUND = b"\xd0\xcf\x11\xe0" + bytes(99)
ODS_DUE = ods_value("date", "2026-03-03", "03/03/26")
XML_QUANTITY = xml_cell(1200, "Number", 'ss:StyleID="money"')
ERRORS = [
    ("D2 shows the error '#N/A'", with_due('<c t="e"><f>X</f><v>#N/A</v></c>')),
    ("A2 shows the error '#REF!'", xlsx(HEADER, row('<c t="e"><v>#REF!</v></c>', "p"))),
    ("D2 has a formula that was never", with_due("<c><f>DATE(2026,3,3)</f><v/></c>")),
    ("D2 has a formula that was never", with_due('<c t="str"><f t="shared" si="0"/></c>')),
    ("D2 has a formula that was never", with_due(ZERO, more=RECALCULATE)),
    ("D2 has a formula that was never", with_due(ZERO.replace("<c", '<c s="1"'), more=RECALCULATE)),
    (
        "D4 shows the error '#DIV/0!'",
        ODS.replace(ODS_DUE, ods_text("#DIV/0!", 'o:value-type="string" c:value-type="error"')),
    ),
    ("D4 has a formula that was never", ODS.replace(ODS_DUE, '<t:table-cell t:formula="of:=1"/>')),
    ("D4 shows the error", XML_2003.replace(XML_QUANTITY, xml_cell("#NUM!", "Error"))),
    ("D4 has a formula that was never", XML_2003.replace(XML_QUANTITY, '<Cell ss:Formula="=1"/>')),
    ("D4 shows the error", HTML.replace('sdval="46085">04/03/2026', 'sdval="0">#DIV/0!')),
    ("is damaged", with_due('<c t="s"><v>5</v></c>')),
    ("is damaged", XML_2003[:-20]),
    ("over 16384 columns", with_due('<c r="XFE2"><v>1</v></c>')),
    (
        "over 16384 columns",
        ODS.replace('t:number-rows-spanned="2"', 'number-columns-repeated="99999"'),
    ),
    ("over 16384 columns", "<table><tr><td colspan=99999>a<td>b</table>"),
    ("cells in repeated rows", ODS.replace('id="second"', 't:number-rows-repeated="2000000000"')),
    ("nested too deep", "<table><tr><td>" * 100),
    ("an old .xls workbook", COMPOUND),
    ("an old .xls workbook", b"\x09\x08\x08\x00\x00\x00\x10\x00"),
    ("without a password", COMPOUND + "EncryptedPackage".encode("utf-16-le")),
    ("without a password", zipped({"mimetype": "", "META-INF/manifest.xml": "<encryption-data/>"})),
    ("a binary .xlsb workbook", zipped({"_rels/.rels": "<a/>", "xl/workbook.bin": b"\x83\x01"})),
    ("an Apple Numbers document", zipped({"Index/Document.iwa": b"\0", "preview.jpg": b"\0"})),
    ("is not an .xlsx workbook", zipped({"_rels/.rels": "<a/>", "word/document.xml": "<a/>"})),
    ("a PDF document", "%PDF-1.7\n"),
    ("XML, but not a spreadsheet", '<?xml version="1.0"?><orders/>'),
    ("a web page that has no table", '<html><frameset><frame src="a/sheet001.htm"></frameset>'),
]


@pytest.mark.parametrize(("reason", "content"), ERRORS, ids=[reason for reason, _ in ERRORS])
def test_what_cannot_be_read_is_refused_with_its_cause(load, reason, content):
    assert reason in load(content if isinstance(content, bytes) else content.encode(), status=2)[1]


def test_headings_in_angle_brackets_are_still_csv(load):
    assert load(b"<id>,<product>,<quantity>\nA,p,2\n")[0] == [("A", "p", "2", None)]
