"""No cell of a table is passed over: each is used, agrees with what is used, or is doubted or refused."""

import io
import random
import zipfile

import pytest
from openpyxl.comments import Comment
from stack_tables import BODY, GAP, HEAD, MICRONS, OTHER, read, workbook

from cadchain.formats.table.account import Account
from cadchain.formats.vector.bend_table import table_rows
from cadchain.model.errors import InputError


def beside(heading, *cells, rows=BODY):
    """The usual table with one more column."""
    lines = (f"{row},{cell}" for row, cell in zip(rows.splitlines(), cells, strict=True))
    return "\n".join([f"{HEAD.strip()},{heading}", *lines])


def commented(cell, text):
    return workbook(HEAD + BODY, lambda sheet: setattr(sheet[cell], "comment", Comment(text, "")))


def with_sheet(text):
    return workbook(HEAD + BODY, lambda sheet: sheet.parent.create_sheet("Notes").append([text]))


def with_text_box(text):
    """openpyxl writes no text box, so this adds the parts of ECMA-376, 20.5.2.29, by hand."""
    office, out = "http://schemas.openxmlformats.org", io.BytesIO(workbook(HEAD + BODY))
    with zipfile.ZipFile(out, "a") as archive:
        archive.writestr(
            "xl/worksheets/_rels/sheet1.xml.rels",
            f'<Relationships xmlns="{office}/package/2006/relationships"><Relationship Id="rId1" '
            f'Type="{office}/officeDocument/2006/relationships/drawing" Target="../drawings/drawing1.xml"/>'
            "</Relationships>",
        )
        archive.writestr(
            "xl/drawings/drawing1.xml",
            f'<wsDr xmlns="{office}/drawingml/2006/spreadsheetDrawing" xmlns:a="{office}/drawingml/2006/main">'
            f"<twoCellAnchor><from><col>1</col><row>6</row></from><sp><txBody><a:p><a:r><a:t>{text}</a:t></a:r>"
            "</a:p></txBody></sp></twoCellAnchor></wsDr>",
        )
    return out.getvalue()


@pytest.mark.parametrize(
    "title",
    [
        "General tolerances ISO 2768-m",
        "Dimensions in millimetres; tolerances per ISO 2768 (m)",
        "Tolerance class: m",
        "Tolerances in accordance with ISO 286",
        "Units: metric",
        "Dimensions in mm; angles in degrees",
        "Values in yellow are inputs",
        "Radial tolerance stack",
        "Measured at 20 °C (68 °F)",
        "Chamfer 45° C-ring",
        "Gap between cover and bearing 2",
        "Max Müller, 12 March 2024",
        "Расчёт методом максимума-минимума\nВариант 12",
    ],
)
def test_a_harmless_title_changes_nothing(title):
    assembly, gaps = read(f"{title}\n{HEAD}{BODY}")
    assert (gaps, assembly.doubts, assembly.input_units) == ([GAP], (), "mm")


@pytest.mark.parametrize(
    "data",
    [
        beside("System", "Gearbox", "Gearbox"),
        beside("Class", "Critical", "Minor"),
        beside("Use", "Locates the bearing", "Spacer"),
        beside("Ед. изм.", "шт", "шт."),
        beside("Critical", "x", ""),
        beside("Type", "increasing", "decreasing"),
        beside("Remarks", "drawn as 50 +0.2/-0", "M8x1.25 thread"),
        beside("Remarks", "sets the gap of bearing 2", "at 23 °C"),
        HEAD + BODY.replace("b,", "a,"),
        beside("Unit cost", "3", "4"),
        beside("Tolerance squared", "0.04", "0.04"),
        beside("Tolerance (Ti)", "0.2", "0.2"),
        beside("tolerance", "+0.2", "+0.05/-0.15"),
        beside("Sensitivity (mm/mm)", "1", "1"),
        beside("Qty (pcs)", "1", "1"),
        beside("Exclude", "", "no", "x", rows=BODY + "c,-,1,0.1,0"),
        "name,direction,nominal,upper (µ),lower (мк)\na,+,50,200,0\nb,-,49.9,50,-150",
        "Tolerances-µm\n" + HEAD + MICRONS,
        "Sizes in inches unless noted\n" + HEAD.replace("nominal", "nominal (mm)") + BODY,
        commented("C2", "Checked by the supplier"),
        with_sheet("All dimensions in mm"),
    ],
    ids=lambda data: "",
)
def test_a_cell_that_agrees_or_says_nothing_raises_no_doubt(data):
    assembly, gaps = read(data)
    assert (gaps, assembly.doubts) == ([GAP], ())


@pytest.mark.parametrize(
    "row",
    [
        "nominal,tol\na,+,50h7,0.025",
        "nominal,fit,tol (µm)\na,+,50,h7,25",
        "nominal,es,ei,tol\na,+,50,0,-0.025,h7",
    ],
)
def test_a_tolerance_may_repeat_a_class(row):
    assembly, gaps = read(f"name,direction,{row}")
    assert (gaps, assembly.doubts) == ([(49.975, 50)], ())  # IT7 of 30 to 50 mm is 25 µm


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("measured (in)", "1.001 0.999"), ("measured", "1.001 in; 0.999 in"), ("measured", "1.001 0.999 inch")],
)
def test_measurements_keep_their_own_unit(heading, cell):
    assembly, _ = read(f"name,direction,nominal,±,{heading}\na,+,25.4,0.2,{cell}")
    assert assembly.links[0].measured == pytest.approx((25.4254, 25.3746))
    assert (assembly.input_units, assembly.doubts) == ("mm, in", ())


@pytest.mark.parametrize("heading", ["Stack ID", "Chain no.", "№ цепи"])
def test_a_chain_may_have_a_number(heading):
    assert read(beside(heading, 1, 1, 2, 2, rows=BODY + OTHER))[1] == [GAP, (0.06, 0.14)]


@pytest.mark.parametrize("row", ["b,-,49.9,0.05,-0.15", "b,-,5,0.05,-0.15"])
def test_a_second_like_part_or_a_clearly_other_one_is_no_revision(row):
    assembly, _ = read(HEAD + BODY + row)
    assert (len(assembly.links), assembly.doubts) == (3, ())


def test_a_remark_on_the_gap_is_no_doubt_beside_a_closing_link():
    assembly, _ = read(beside("Remarks", "", "", "gap must be over 0", rows=BODY + "gap,=,0,0.5,0"))
    assert assembly.doubts == ()


def test_a_chain_of_angles_is_in_degrees():
    assembly, gaps = read(HEAD + "a,+,30°,0.1,0\nb,-,20°,0.1,0")
    assert (gaps, assembly.chains[0].unit) == ([(9.9, 10.1)], "degrees")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("name,dir,nominal,tol\na,+,50h7,0.1", 'under "tol" disagrees'),
        ("name,dir,nominal,fit,tol\na,+,50,H7,h7", 'under "tol" disagrees'),
        ("name,dir,min,max,tol\na,+,50,50.2,0.7", 'under "tol" disagrees'),
        ("name,dir,nominal,tol,tol ±\na,+,50,+0.7,0.1", 'under "tol ±" disagrees'),
        ("name,dir,nominal,min,max\na,+,70,50,50.2", "far from its nominal"),
        ("name,dir,nominal,plus,minus\na,+,50,0.2,", '"minus" is empty'),
        ("name,dir,nominal,±\na,+,.500,.002", "written as inches"),
        ("name,dir,nominal,± (1σ)\na,+,50,0.1", '"1σ" is not understood'),
        ("NAME,DIR,NOMINAL (M),±\na,+,2,0.001", "is not understood"),
        ("name (inches),dir,nominal,±\na,+,2,0.1", "names inches"),
        (beside("measured", "0.01 0.02", ""), "measurements of a lie far"),
        (beside("Qty (pairs)", 1, 1), '"pairs" is not understood'),
        (beside("qty", 1, 1, 2, rows=BODY + "gap,=,0.2,0.1,-0.1"), 'closing link under "qty"'),
        (beside("Type", "normal", "uniform"), "such as uniform"),
        (beside("Type", "link", "link", "closing", rows=BODY + "c,+,0.2,0.1,0"), "such as closing"),
        (beside("Axis", "X", "Y"), '"Axis" is not read'),
        (beside("Ref", "", "TRUE"), '"Ref" is not read'),
        (beside("Assembly", "Front", "Front", "Rear", "Rear", rows=BODY + OTHER), '"Assembly" is not read'),
        (beside("Remarks", "", "now 49.8"), "columns give another size"),
        (beside("Remarks", "", "drawing says ±0.3"), "columns give another size"),
        (beside("Remarks", "", "gap must be 0.1 to 0.3"), "not checked against"),
        (beside("Remarks", "min clearance 1", ""), "not checked against"),
        (beside("Remarks", "", '"зазор не менее 0,1"'), "not checked against"),
        (beside("Remarks", "", "runs at 180°C"), "no temperature is read"),
        ("Gearbox at -20 °C\n" + HEAD + BODY, "no temperature is read"),
        ("Range -40..120 °C\n" + HEAD + BODY, "no temperature is read"),
        ("Cold start: -40 to +20 °C\n" + HEAD + BODY, "no temperature is read"),
        ("Редуктор при 80 °С\n" + HEAD + BODY, "no temperature is read"),
        ("Oven door at 400 deg F\n" + HEAD + BODY, "no temperature is read"),
        (HEAD + BODY + "B,-,49.8,0.05,-0.15", "Rows 3 and 4 both give B"),
        (HEAD + BODY + "b,-,49.9,0.02,-0.02", "Rows 3 and 4 both give b"),
        (HEAD + BODY + "b,-,5,0.1,0\nb,-,49.8,0.1,0", "Rows 3 and 5 both give b"),
        (HEAD + BODY + "shaft at 120 °C,-,5,0.1,0", "no temperature is read"),
        (beside("Remarks", "", "qty 2"), "counted once"),
        (beside("Remarks", "", "use half"), "counted once"),
        (beside("Remarks", "", "superseded"), "read as a link"),
        (beside("Remarks", "", "tolerance in microns"), "names micrometres"),
        ("Sizes in inches\n" + beside("Remarks", "", "mm"), "names millimetres"),
        ("Sizes in inches\n" + HEAD.replace("nominal", "nominal (mm)") + BODY, "names inches"),
        ("Thread sizes in inches\n" + HEAD + BODY, "names inches"),
        ("Hole tolerances in µm\n" + HEAD + BODY, "names micrometres"),
        ("Flange 2-inch\n" + HEAD + BODY, "names inches"),
        (beside("Remarks", "All sizes in inches unless noted", ""), "names inches"),
        (with_text_box("Dimensions in inches unless otherwise specified"), "Row 7 names inches"),
        (with_sheet("Dimensions in inches unless otherwise specified"), "The sheet Notes names inches"),
        ("Supplier: Imperial\n" + HEAD + BODY, "names inches"),
        ("Tolerances in 1/100 mm\n" + HEAD + BODY, "not understood"),
        ("Отклонения в сотых долях мм\n" + HEAD + BODY, "not understood"),
        ("Units: yards\n" + HEAD + BODY, "not understood"),
        (HEAD + BODY + "\nAll tolerances are total", "not understood"),
        (HEAD + BODY + "\nThe gap must be at least 1 mm", "a link or a requirement"),
        (HEAD + BODY + "c (deleted),-,1,0.1,0", "read as a link"),
        (HEAD + BODY + "Замыкающее звено,+,0.2,0.1,-0.1", "like the closing link"),
        (commented("C3", "obsolete"), "Row 3 says"),
        (commented("C1", "In inches"), "Row 1 names inches"),
        (with_text_box("All dimensions in inches"), "Row 7 names inches"),
        (with_sheet("All dimensions in inches"), "The sheet Notes names inches"),
    ],
    ids=lambda data: "",
)
def test_a_cell_that_is_not_used_is_doubted(data, words):
    assembly, _ = read(data)
    assert words in " ".join(assembly.doubts)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (beside("System", "hol", "shaft"), "'hol' cannot be used"),
        (beside("Units", "yards", "ells"), "is not read"),
        (beside("Units", "ells", "ells"), '"ells" is not read'),
        (beside("Sensitivity (%)", 100, 50), "takes plain numbers"),
        (beside("Mean shift (mm)", 0.05, 0.02), "takes plain numbers"),
        (beside("Drawing tol", 0.3, 0.3), "is not known"),
        (beside("Contribution factor", 0.5, 1), "is not known"),
        (beside("Exclude", "", "perhaps"), "write yes or no"),
        (HEAD + BODY + "c,-,1°,0.1,0", "row 4: an angle"),
    ],
    ids=lambda data: "",
)
def test_a_cell_that_cannot_be_used_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        read(data)


@pytest.mark.parametrize("seed", range(4))
def test_columns_that_contradict_each_other_never_pass(seed):
    """A row says its tolerance in several columns at once, and then one of them is made to say another."""
    rng = random.Random(seed)

    def columns(half):
        return [
            {"nominal": f"50 ±{half}"},
            {"upper": half, "lower": -half},
            {"tol ±": half},
            {"tolerance": rng.choice((2 * half, f"±{half}", f"+{half}/-{half}"))},
            {"min": 50 - half, "max": 50 + half},
        ]

    def outcome(cells):
        try:
            assembly, gaps = read(f"name,dir,{','.join(cells)}\na,+,{','.join(map(str, cells.values()))}")
        except InputError:
            return None
        return None if assembly.doubts else gaps

    accepted = 0
    for _ in range(60):
        half = rng.randrange(1, 20) / 64
        right, wrong, cells = columns(half), columns(4 * half), {"nominal": 50}
        chosen = rng.sample(range(len(right)), rng.randint(2, 4))
        for index in chosen:
            cells |= right[index]
        assert outcome(cells) in (None, [(50 - half, 50 + half)]), cells
        accepted += outcome(cells) is not None
        key, value = rng.choice([*wrong[chosen[0]].items()])
        assert outcome(cells | {key: value}) is None, (cells, key)
    assert accepted > 20


BENDS = "feed,turn,angle,radius\n100,0,90,30\n80,90,45,30\n50,,,\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("feed,turn,angle,radius,Dir\n100,0,90,30,CW\n80,90,45,30,CCW\n50", '"Dir" is not read'),
        ("feed,turn,angle,radius,Remarks\n100,0,90,30,obsolete\n50", "read as a link"),
        ("feed,turn,angle,radius,Remarks\n100,0,90,30,given in inches\n50", "names inches"),
        ("bend,feed,angle,radius\n2,100,90,30\n1,80,45,30\n3,50", "rows from 3 on"),
        (BENDS.replace("50,,,\n", BENDS), "rows from 4 on"),
        (BENDS.replace("50,", "to be measured\n50,"), "is not read"),
        ("Angles in radians\n" + BENDS, "taken in degrees"),
        (BENDS + "Rotations are absolute", "from the bend before"),
        ("General tolerance ±0.5\n" + BENDS, "is not read"),
    ],
    ids=lambda data: "",
)
def test_the_words_of_a_bend_table_are_doubted(text, words):
    table_rows(text.encode(), account := Account())
    assert words in " ".join(account.doubts)


def test_an_empty_turn_keeps_the_tolerance_beside_it():
    rows = table_rows(b"feed,turn,turn tol,angle,radius\n100,,1,90,30\n50,,1,,")
    assert (rows[0][1]["turn"], "turn" in rows[1][1]) == ("0.000000000° ±1", False)
