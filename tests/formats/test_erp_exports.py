"""An export in the layout of each system gives the same orders, with no settings."""

import io

import openpyxl
import pytest
import yaml

SHOP = """
start: 2026-03-02 06:00
stages: {saw: [saw-1]}
products: {Frame: {route: [{stage: saw, time: 10}]}}
orders: list
"""
# Each has an order for 12 frames, from 2 March at 08:00 until the end of 4 March.
ORDER = {"id": "W1", "product": "Frame", "quantity": "12", "arrival": "120", "due": "3960"}
FROM, DUE = "2026-03-02 08:00:00", "2026-03-04"
EXPORTS = {
    "ERPNext": [
        "ID,Status,Item To Manufacture,Qty To Manufacture,Planned Start Date,Planned End Date,"
        "Expected Delivery Date,Sales Order",
        f"W1,Not Started,Frame,12.0,{FROM},2026-03-02 10:00:00,{DUE},SO-1",
        f"W2,Cancelled,Frame,5.0,{FROM},2026-03-02 10:00:00,{DUE},SO-1",
    ],
    "ERPNext's field names": [
        "name,production_item,qty,produced_qty,planned_start_date,expected_delivery_date",
        f"W1,Frame,15,3,{FROM},{DUE}",
    ],
    "ERPNext's template": [
        "Data Import Template",
        "Table:,Sales Order",
        "DocType:,Sales Order,,,~,Sales Order Item,items,,",
        "Column Labels:,ID,Order Date,Delivery Date,,ID,Item Code,Quantity,Delivery Date",
        "Column Name:,name,transaction_date,delivery_date,~,name,item_code,qty,delivery_date",
        "Mandatory:,Yes,Yes,No,,Yes,Yes,Yes,No",
        "Type:,Data,Date,Date,,Data,Link,Float,Date",
        "Info:,,,,,,Valid Item,,",
        "Start entering data below this line",
        f',"""W1""",{FROM},2026-03-09,,"""a1b2""",Frame,12,{DUE}',
    ],
    "Odoo": [
        "Priority,Reference,Scheduled Date,Start Date,Deadline,Product,Quantity To Produce,State",
        f"Normal,W1,{FROM},,{DUE},Frame,12.00,Confirmed",
        f"Normal,W2,{FROM},,{DUE},Frame,5.00,Done",
    ],
    "Odoo's sales orders": [
        "id,name,date_order,commitment_date,order_line/product_id,order_line/product_uom_qty",
        f"__export__.sale_order_7,W1,{FROM},{DUE},Frame,12",
    ],
    "SAP": [
        "Order,Material Number,Material description,Order quantity (GMEIN),"
        "Confirmed quantity (GMEIN),Basic start date,Basic start time,Basic finish date,"
        "Scheduled finish date,System Status",
        "W1,4711,Frame,15,3,02.03.2026,08:00:00,04.03.2026,03.03.2026,REL  PRT  PCNF",
        "W2,4711,Frame,5,0,02.03.2026,08:00:00,04.03.2026,03.03.2026,REL  PRT  CNF  TECO",
    ],
    "SAP in German": [
        "Auftrag;Materialnummer;Auftragsmenge;Eckstarttermin;Uhrzeit;Eckendtermin;Systemstatus",
        "W1;Frame;12;02.03.2026;08:00:00;04.03.2026;FREI DRUC",
        "W2;Frame;5;02.03.2026;08:00:00;04.03.2026;FREI LÖVM",
    ],
    "SAP's field names": [
        "AUFNR,MATNR,GAMNG,GSTRP,GSUZP,GLTRP",
        "W1,Frame,12,20260302,080000,20260304",
    ],
    "Business Central": [
        "No.,Description,Source No.,Quantity,Starting Date,Starting Date-Time,Ending Date,"
        "Due Date,Status",
        f"W1,Steel frame,Frame,12,2026-03-02,{FROM},2026-03-03,{DUE},Firm Planned",
    ],
    "Finance and Operations": [
        "ProductionOrderNumber,ItemNumber,ScheduledQuantity,RemainingReportAsFinishedQuantity,"
        "ScheduledStartDate,DeliveryDate,ProductionOrderStatus",
        f"W1,Frame,15,12,{FROM},{DUE},StartUp",
        f"W2,Frame,5,5,{FROM},{DUE},ReportedFinished",
    ],
    "frePPLe": [
        "reference,operation,item,quantity,start date,end date,status",
        f"W1,Make Frame,Frame,12,{FROM},{DUE},confirmed",
    ],
} | {
    language: [headings, f"W1,Frame,12,{FROM},{DUE}"]
    for language, headings in {
        "French": "N° OF,Code article,QUANTITE,Date de début,Date d'échéance",
        "Spanish": "Nº de orden,Artículo,Cantidad,Fecha de inicio,Fecha de entrega",
        "Italian": "Commessa,Codice articolo,Quantità,Data inizio,Data di consegna",
        "Portuguese": "Ordem de produção,Produto,Qtde,Data de início,Prazo",
        "Dutch": "Productieorder,Artikelcode,Aantal,Startdatum,Leverdatum",
        "Polish": "Numer zlecenia,Wyrób,Ilość,Data rozpoczęcia,Termin realizacji",
        "Russian": "Номер заказа,Изделие,КОЛИЧЕСТВО,Дата начала,Срок",
        "Chinese": "工单号,产品名称,数量,计划开始时间,交货日期",
        "Japanese": "製造指図番号,品目コード,数量,開始日時,納期",
        "two rows": "Order,Item,Order,Start,Due\nNo,Code,Qty,Date,Date",
    }.items()
}


@pytest.fixture
def load(takt, tmp_path):
    def run(content, *keys):
        (tmp_path / "shop.yaml").write_text(SHOP)
        (tmp_path / "list").write_bytes(content)
        done = takt("check", tmp_path / "shop.yaml", "--expand", *(f"--set={k}" for k in keys))
        return yaml.load(done.stdout, yaml.BaseLoader)["orders"], done.stderr

    return run


@pytest.mark.parametrize("system", EXPORTS)
def test_each_export_gives_the_same_order(load, system):
    orders, notes = load("\n".join(EXPORTS[system]).encode())
    assert [{key: order.get(key) for key in ORDER} for order in orders] == [ORDER]
    assert "warning" not in notes


def test_hidden_rows_are_read_with_a_note_or_left_out(load):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in (["Order", "Item"], ["A", "Frame"], ["B", "Frame"]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(saved)
    orders, notes = load(saved.getvalue())
    assert len(orders) == 2
    assert "1 hidden row is read (first in line 3)" in notes
    orders, _ = load(saved.getvalue(), "spreadsheet.hidden_rows=skip")
    assert [order["id"] for order in orders] == ["A"]


@pytest.mark.parametrize(
    "headings",
    [
        "Work Order,Operation_Type,Workstation,From Time,To Time",
        "WorkOrderNo,OperationName,MachineCode,ActualStartDate,ActualEndDate",
        "Fertigungsauftrag,Arbeitsgang,Arbeitsplatz,Ist-Start,Ist-Ende",
        "case_id,activity,resource,start_timestamp,end_timestamp",
    ],
)
def test_each_log_gives_the_same_route(takt, tmp_path, headings):
    (tmp_path / "log.csv").write_text(
        f"{headings}\n"
        "W1,Saw,saw-1,2026-03-02 08:00:00,2026-03-02 09:00:00\n"
        "W1,Weld,weld-1,2026-03-02 09:00:00,2026-03-02 11:00:00\n"
    )
    shop = yaml.load(takt("import", tmp_path / "log.csv").stdout, yaml.BaseLoader)
    assert shop["stages"] == {"Saw": ["saw-1"], "Weld": ["weld-1"]}
    assert [step["time"] for step in shop["products"]["product"]["route"]] == ["60", "120"]
