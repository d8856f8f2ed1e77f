"""The interpreter must refuse what a strict compiler or PLC would refuse."""

import pytest
from parse_tree import StructuredTextError
from standard_library import Clock
from structured_text import Library


def program(body, declarations=""):
    text = f"""
    TYPE Pair : ARRAY[1..2] OF UINT; END_TYPE
    FUNCTION_BLOCK Marker VAR_IN_OUT Both : Pair; END_VAR Both[2] := 7; END_FUNCTION_BLOCK
    PROGRAM Main
    VAR
        Flag : BOOL; Small : UINT; Large : UDINT; Named : Pair; Unnamed : ARRAY[1..2] OF UINT;
        Mark : Marker; Delay : TON; {declarations}
    END_VAR
    {body}
    END_PROGRAM"""
    return Library(text).instance("Main", Clock())


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("Small := ;", "syntax error"),
        ("Small := 1; // comment", "syntax error"),
        ("IF Flag THEN Small := 1; END_IF", "semicolon"),
        ("IF FALSE THEN Other := 1; END_IF;", "OTHER is not declared"),
        ("Flag := Delay.Other;", "not declared"),
        ("Large := TO_UDINT(Small);", "not declared"),
        ("Large := Large + Small;", "mixed types"),
        ("Large := Small;", "mixed types"),
        ("Delay(IN := TRUE, PT := 5);", "mixed types"),
        ("Small := Small MOD 65536;", "overflows UINT"),
        ("Small := Small - 1 + 1;", "overflows UINT"),
        ("Large := 65536; Small := UDINT_TO_UINT(Large);", "overflows UINT"),
        ("Named[Small] := 1;", "out of range"),
        ("Mark(Both := Unnamed);", "anonymous array"),
        ("REPEAT Small := 1; UNTIL TRUE END_REPEAT;", "not supported"),
    ],
)
def test_it_refuses(body, message):
    with pytest.raises(StructuredTextError, match=message):
        program(body).run()


@pytest.mark.parametrize(("name", "message"), [("Limit", "reserved"), ("SMALL", "twice")])
def test_it_refuses_a_name_that_is_taken(name, message):
    with pytest.raises(StructuredTextError, match=message):
        program("Small := 1;", f"{name} : INT;")


def test_operators_bind_as_in_the_standard():
    main = program(
        "Small := 9; Small := Small - 2 - 1 + Small MOD 5 * 2; Mark(Both := Named);"
        "Flag := Small = 14 OR NOT Flag AND FALSE;"
    )
    main.run()
    assert (main["Small"], main["Flag"], main["Named"]) == (14, True, [0, 7])


def test_a_timer_follows_the_virtual_clock():
    main = program("Delay(IN := TRUE, PT := T#2S); Flag := Delay.Q;")
    for now, expected in [(500, False), (2499, False), (2500, True)]:
        main.clock.now = now
        main.run()
        assert main["Flag"] == expected
