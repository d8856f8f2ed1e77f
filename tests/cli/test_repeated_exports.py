"""A running shop gets one export after another, and never repeats or shrinks work by mistake."""

import base64

import pytest


@pytest.fixture(params=["command", "api"])
def add(shop, request):
    """Adds the list with these lines, and returns the notes."""
    shop.open()

    def add_list(*lines, update=True):
        text = "\n".join([*lines, ""])
        if request.param == "api":
            body = {"file": base64.b64encode(text.encode()).decode(), "update": update}
            return "\n".join(shop.api()("/api/v1/order-lists", body)["notes"])
        path = shop.directory / "export.csv"
        path.write_text(text)
        return shop.tell("order", "add", path, *["--update"] * update).stderr

    return add_list


def quantities(shop):
    return {o: entry["quantity"] for o, entry in shop.orders().items() if o != "first"}


def test_progress_and_closed_rows(shop, add):
    header = "Order,Item,Qty,Produced Qty,Status,Priority"
    add(header, "A,GIRDER,10,0,Open,2", "B,[G-1] Girder,10,4,Open,2", "X,gone,1,0,Cancelled,2")
    shop.until(lambda: sum(e["type"] == "operation_started" for e in shop.history()) == 4)
    add(header, "C,girder,10,0,Open,1", "first,frame,1,0,Open,1")
    assert quantities(shop) == {"A": 10, "B": 6, "C": 10}
    assert [order["late_cost"] for order in shop.orders().values()] == [1, 1000, 1000, 10000]

    # A and B run here. C has not begun, so its pieces were made elsewhere.
    notes = add(header, "A,girder,10,3,Open,2", "B,girder,10,7,Open,2", "C,girder,10,2,Open,1")
    assert quantities(shop) == {"A": 10, "B": 6, "C": 8}
    assert "keep their quantity, as what is made may be this shop's own work: 'A', 'B'" in notes

    notes = add(header, "A,girder,8,3,Open,2", "B,girder,20,7,Open,2")
    assert quantities(shop) == {"A": 8, "B": 13, "C": 8}
    assert "nearest quantity that fits the list: 'A', 'B'" in notes

    closed = ["A,girder,8,3,Cancelled,2", "B,girder,20,20,Open,2", "first,frame,1,1,Done,1"]
    for update in (False, True):
        assert "still making them: 'A', 'B';" in add(header, *closed, update=update)
    assert shop.ask("status")["open"] == 3


def test_a_line_keeps_its_id_when_other_lines_come_and_go(shop, add):
    header = "Order No,Line,Item,Qty"
    add(header, "S1,10,girder,1", "first,20,girder,2")
    assert quantities(shop) == {"S1": 1, "first/20": 2}
    add(header, "S1,10,girder,1", "S1,20,girder,3", "first,20,girder,2")
    assert "these ids are used: 'S1/20'" in add(header, "S1,20,girder,4")
    assert quantities(shop) == {"S1": 1, "first/20": 2, "S1/20": 4}
    assert "another product under these ids: 'S1'" in add(header, "S1,30,beam,1", update=False)

    add("Order,Item,Qty", "S2,girder,5", ",beam,600")
    add("Order,Item,Qty", "S2,girder,6")
    added = {o: quantity for o, quantity in quantities(shop).items() if o.startswith("S2")}
    assert added == {"S2/girder": 6, "S2/beam": 600}
