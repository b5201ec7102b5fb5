"""Units, sizes and title blocks as people write them, read from whole DXF files."""

import math

import pytest
from dxf_sheets import add_dimension, entities_only, new_drawing, sheet_of
from framed_sheets import add_frame

from cadchain.model.part import ReadingOptions
from cadchain.recognition.part.reading import recognise
from cadchain.recognition.symbols.marks import claim_marks
from cadchain.reports.route.record import part_record
from cadchain.reports.route.text import part_text

INCHES = {"length": 1.25, "units": 1}
GENERAL = "ISO 2768-m"  # ±0.2 for a length of 30


def block(text="<>", *notes, beside=(), length=30.0, units=4, upright=False, mtext=False):
    """Read a block whose length has this text.

    A note is a text on a line of its own, or a text with its column and its line. A text `beside` the dimension
    has the place of its middle, in text heights along the dimension's text and across it.
    """
    document, height = new_drawing(units=units), length / 12
    space, angle = document.modelspace(), 90 * upright

    def turned(x, y):
        return (-y, x) if upright else (x, y)

    def write(words, place, rotation=0, is_centred=False):
        if mtext:
            corner = {"attachment_point": 5 if is_centred else 7}
            space.add_mtext(words, {"insert": place, "char_height": height, "rotation": rotation, **corner})
        else:
            middle = {"halign": 4, "align_point": place} if is_centred else {}
            space.add_text(words, height=height, rotation=rotation, dxfattribs={"insert": place, **middle})

    corners = (0, 0), (length, 0), (length, length / 2), (0, length / 2)
    space.add_lwpolyline([turned(*corner) for corner in corners], close=True)
    style = {"dimtxt": height, "dimgap": height / 4, "dimtad": 1, "dimdsep": ord("."), "dimdec": 3}
    style["dimzin"] = 0 if units == 1 else 8
    ends = turned(0, -length / 2), turned(0, 0), turned(length, 0)
    drawn = space.add_linear_dim(*ends, text=text, angle=angle, dimstyle="Standard", override=style)
    drawn.render()
    x, y, _ = drawn.dimension.dxf.text_midpoint
    for words, along, across in beside:
        dx, dy = turned(along * height, across * height)
        write(words, (x + dx, y + dy), angle, is_centred=True)
    for row, note in enumerate(notes):
        words, column, line = (note, 0, row) if isinstance(note, str) else note
        write(words, (column * height, -3 * length - 2 * line * height))
    return recognise(sheet_of(document), ReadingOptions())


def outcome(part):
    """Return the limits of the first dimension if it is a link with limits, and the codes of the warnings."""
    size = part.dimensions[0].size if part.links else None
    codes = {each.code for each in part.findings} - {"undimensioned", "unconfirmed_axis"}
    return size and (round(size.min, 5), round(size.max, 5)), sorted(codes)


@pytest.mark.parametrize(
    ("note", "unit", "code"),
    [
        ("ALL DIMENSIONS IN CM", 10, "cm"),
        ("Dimensions are in centimetres.", 10, "cm"),
        ("1. Все размеры даны в сантиметрах", 10, "cm"),
        ("Усі розміри вказано у см", 10, "cm"),
        ("Alle Maße in cm", 10, "cm"),
        ("Единицы измерения: м", 1000, "m"),
        ("DIMENSIONS IN METRES", 1000, "m"),
        ("UNITS: µm", 0.001, "µm"),
        ("Розміри в мікрометрах", 0.001, "µm"),
        ("Maße in Zoll", 25.4, "in"),
        ("DIMENSIONS ARE IN INCHES, MILLIMETERS FOR REFERENCE", 25.4, "in"),
        ("DIMENSIONS IN INCHES [MM]", 25.4, "in"),
        ("DIMENSIONS IN INCHES ARE FOR REFERENCE ONLY", 1, "mm"),
        ("Размеры в дюймах даны для справок", 1, "mm"),
        ("Справочные размеры в см", 1, "mm"),
        ("Розміри в дюймах для довідок", 1, "mm"),
        ("Maße in Zoll nur zur Information", 1, "mm"),
        ("BRACKETED DIMENSIONS ARE IN INCHES", 1, "mm"),
        ("DIMENSIONS IN INCHES (REF)", 1, "mm"),
        ("Ra UNITS: µm", 1, "mm"),
        ("Размеры, см", 10, "cm"),
        ("Alle Angaben in cm", 10, "cm"),
        ("Покрытие см. ТТ", 1, "mm"),
        ("THREAD SIZES IN INCHES", 1, "mm"),
        ("Dimensions in machined state", 1, "mm"),
        ("FITS UNIT IN RACK", 1, "mm"),
    ],
)
def test_a_note_sets_the_unit_unless_it_is_about_some_sizes(note, unit, code):
    part = block("3%%p0.5", note, length=3)
    assert outcome(part) == (pytest.approx((2.5 * unit, 3.5 * unit)), [])
    assert part_record(part)["input_units"] == code


@pytest.mark.parametrize(
    "note",
    [
        "Cotes en cm",
        "CM",
        "TOLERANCES IN thou",
        "FORM TOLERANCES IN µm",
        "TOLERANCES IN 1/100 MM",
        "Отклонения в сотых долях мм",
        "TOLERANCES IN %",
        "DIMENSIONS IN DECIMETRES",
        "Размеры в дм",
        "UNITS: IMPERIAL",
        "DIMENSIONS IN FEET AND INCHES",
        "ALL DIMENSIONS x10",
    ],
)
def test_a_note_on_units_that_is_not_used_is_a_finding(note):
    assert "unconfirmed_units" in outcome(block("30%%p2", note))[1]


@pytest.mark.parametrize("note", ["TOLERANCES IN µm", "Размеры в мм, отклонения в мкм"])
@pytest.mark.parametrize(
    ("text", "limits", "codes"),
    [
        ("30%%p2", (29.998, 30.002), []),
        ("30 +40/-20", (29.98, 30.04), []),
        ("30 0/-50", (29.95, 30), []),
        ("30%%p5 TYP", (29.995, 30.005), []),
        ("30h7", (29.979, 30), []),
        ("30%%p0.1 mm", (29.9, 30.1), []),
        ("30%%p0.1", (29.9, 30.1), ["unconfirmed_units"]),
        ("29-31", (29, 31), ["unconfirmed_units"]),
    ],
)
def test_a_note_may_put_whole_deviations_in_micrometres(note, text, limits, codes):
    assert outcome(block(text, note)) == (limits, codes)


def test_such_a_note_holds_for_a_frame_too():
    document = new_drawing()
    document.modelspace().add_text("TOLERANCES IN µm")
    for y, zone in ((20, "20"), (40, "0.05")):
        add_frame(document.modelspace(), (0, y), f"flatness|{zone}")
    symbols = claim_marks(sheet_of(document), ReadingOptions())[1]
    assert sorted(each.demand.value for each in symbols) == [0.02, 0.05]


def test_the_text_says_which_unit_was_taken():
    assert "Units of the input: centimetres." in part_text(block("3%%p0.1", "UNITS CM", length=3))


@pytest.mark.parametrize(
    "other", ["Coating 20 microns", 'Thread 1/2" NPT', "Rauheit in µm", "Stock 2 m long"]
)
def test_a_general_tolerance_takes_no_unit_from_another_line(other):
    assert outcome(block("<>", "Unless otherwise specified %%p0.1.", other))[0] == (29.9, 30.1)


def test_a_line_that_may_limit_a_note_to_reference_sizes_is_asked_about():
    part = block("<>%%p.005", "DIMENSIONS IN MM", "FOR REFERENCE ONLY", **INCHES)
    assert outcome(part) == ((31.623, 31.877), ["unconfirmed_units"])


@pytest.mark.parametrize(
    ("notes", "limits"),
    [
        (["DIMENSIONS IN CM", "UNLESS OTHERWISE SPECIFIED %%p0.02"], (29.8, 30.2)),
        (["DIMENSIONS IN CM", "UNLESS OTHERWISE SPECIFIED %%p0.5 mm"], (29.5, 30.5)),
        (["DIMENSIONS IN CM", "UNLESS OTHERWISE SPECIFIED %%p50 µm"], (29.95, 30.05)),
        (["DIMENSIONS IN CM", GENERAL], (29.8, 30.2)),
    ],
)
def test_a_general_tolerance_on_a_sheet_in_centimetres(notes, limits):
    assert outcome(block("3", *notes, length=3)) == (limits, [])


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        (r"30\L+\l0.1", (29.9, 30.1)),
        (r"30{\fArial;\L+}0,1", (29.9, 30.1)),
        ("30%%u+%%u0.1", (29.9, 30.1)),
        (r"{\L30+0.1}", (30, 30.1)),
        (r"\K31\k 30", (29.8, 30.2)),
        (r"30{\K%%p0.5}%%p0.1", (29.9, 30.1)),
        (r"{\K30{\H0.7x;\S+0.5^ 0;}}\P30-0.3", (29.7, 30)),
        ("30 %%p0.1 DEEP TYP", (29.9, 30.1)),
        ("2X 30 DEEP", (29.8, 30.2)),
        ("глуб. 30+0,5", (30, 30.5)),
        ("30+0,5 tief", (30, 30.5)),
        (r"30.1 MAX\P29.9 MIN", (29.9, 30.1)),
        ("min. 29,9 max. 30,1", (29.9, 30.1)),
        ("не менше 29,9 не більше 30,1", (29.9, 30.1)),
        ("от 29,9 до 30,1", (29.9, 30.1)),
        ("30%%p0.1 (1.181)", (29.9, 30.1)),
        ("30 [1.181%%p.002]", (29.9466, 30.0482)),
        (r"30 g6{\S-7^ -20;}", (29.98, 29.993)),
        ("30 H7 (+21 мкм)", (30, 30.021)),
        ("30 %%p50 µm", (29.95, 30.05)),
        ("30Х4(-0,07/-0,21)", (29.79, 29.93)),
        ("33-27", (27, 33)),
        ("30Н7", (30, 30.021)),
    ],
)
def test_the_text_of_a_dimension(text, limits):
    assert outcome(block(text, GENERAL)) == (limits, [])


@pytest.mark.parametrize(
    "text",
    [
        *("30А3", "30 С5", "30Х3", "30В7", "30Пр2а", "30Ш", "30А3/С3", "30C5", "30А₃"),
        *(
            "30 H7 +25/0",
            "30 MINIMUM",
            "30 höchstens",
            r"{\K30}",
            "30.1 MIN 29.9 MAX",
            "30 [1.181 +.002/.001]",
        ),
    ],
)
def test_a_text_that_gives_no_sure_limits_is_no_link(text):
    assert outcome(block(text, GENERAL)) == (None, ["unreadable"])


@pytest.mark.parametrize("text", ["30 +21/0", "30.5 30", "30%%p0.1 [1.181%%p.020]"])
def test_a_doubtful_tolerance_is_a_finding(text):
    assert outcome(block(text, GENERAL))[1] == ["unread_remark"]


@pytest.mark.parametrize(
    ("text", "length", "outcome_in_mm"),
    [
        (".070-.055", 0.06, ((1.397, 1.778), [])),
        (r".070\P.055", 0.07, ((1.397, 1.778), [])),
        (".030-.010", 0.02, ((0.254, 0.762), [])),
        (".070-.055", 0.07, ((0.381, 1.778), ["unread_remark"])),
        (".500-.005", 0.498, ((12.573, 12.7), [])),
    ],
)
def test_the_drawn_length_tells_wide_limits_from_a_deviation(text, length, outcome_in_mm):
    assert outcome(block(text, length=length, units=1)) == outcome_in_mm


@pytest.mark.parametrize("upright", [False, True])
@pytest.mark.parametrize("mtext", [False, True])
@pytest.mark.parametrize(
    ("beside", "expected"),
    [
        ([("%%p0.05", 3.5, 0)], ((29.95, 30.05), [])),
        ([("%%p0,05", 0, -2)], ((29.95, 30.05), [])),
        ([("+/-0.05 mm", 0, 1.6)], ((29.95, 30.05), [])),
        ([("+0.1", 3, 0.6), ("0", 2, -0.6)], ((30, 30.1), [])),
        ([("%%p0.05 TYP", 5, 0)], ((29.95, 30.05), [])),
        ([("H7", 2, 0)], ((30, 30.021), [])),
        ([("TYP", 3, 0), ("2X", -2.5, 0), ("A", 0, 2)], ((29.8, 30.2), [])),
        ([("2 отв.", 0, -2)], ((29.8, 30.2), [])),
        ([("MIN", 3, 0)], (None, ["unreadable"])),
        ([("max.", -3.5, 0)], (None, ["unreadable"])),
        ([("не менее", 0, -2)], (None, ["unreadable"])),
        ([("С5", 2, 0)], (None, ["unreadable"])),
        ([("BSC", 3, 0)], (None, ["unreadable"])),
        ([("REF", 0, -2)], (None, [])),
        ([("*", 1.5, 0.4)], (None, [])),
        ([("(", -1.5, 0), (")", 1.5, 0)], (None, [])),
        ([("до покрытия", 6, 0)], ((29.8, 30.2), ["unread_remark"])),
        ([("vor dem Härten", 0, -2)], ((29.8, 30.2), ["unread_remark"])),
        ([("30.5", 0, 1.5)], ((29.8, 30.2), ["unread_remark"])),
        ([("%%p0.05", 0, -5)], ((29.8, 30.2), ["unread_note"])),
        ([("MIN", 0, -5)], ((29.8, 30.2), ["unread_note"])),
    ],
)
def test_a_separate_text_is_used_or_reported(beside, expected, upright, mtext):
    assert outcome(block("<>", GENERAL, beside=beside, upright=upright, mtext=mtext)) == expected


def in_columns(*lines, pitch=8):
    return [(cell, pitch * column, row) for row, line in enumerate(lines) for column, cell in enumerate(line)]


@pytest.mark.parametrize("mtext", [False, True])
@pytest.mark.parametrize(
    "notes",
    [
        in_columns([".X", ".XX", ".XXX"], ["%%p.1", "%%p.01", "%%p.005"]),
        in_columns([".X", ".XX", ".XXX", "ANGLES"], ["%%p.1", "%%p.01", "%%p.005", "%%p1%%d"], pitch=14),
        in_columns([".X", "%%p.1"], [".XX", "%%p.01"], [".XXX", "%%p.005"], pitch=12),
        in_columns(["FRACTIONS", "DECIMALS", "ANGLES"], ["%%p1/64", "%%p.005", "%%p1/2%%d"], pitch=11),
        in_columns(["2 PLACE", "3 PLACE"], ["+/-.01", "+/-.005"], pitch=12),
        ["FRACTIONS  DECIMALS  ANGLES", "%%p1/64  .XX %%p.01  %%p1%%d", ".XXX %%p.005"],
        ["TOLERANCES %%p", ".XX .01", ".XXX .005", "FINISH 1.6 µm"],
        ["TOLERANCES:", "DECIMAL: %%p.005", "FRACTIONAL: %%p1/32"],
        ["DIMENSIONS IN [MM] ARE FOR REFERENCE", "X.XX = %%p0.01", "X.XXX = %%p0.005"],
        ["MILLIMETERS ARE FOR REFERENCE ONLY.", "UNLESS OTHERWISE SPECIFIED %%p0.005"],
    ],
)
def test_title_blocks_by_decimal_places(notes, mtext):
    assert outcome(block("<>", *notes, mtext=mtext, **INCHES)) == ((31.623, 31.877), [])


def test_a_fraction_takes_the_row_for_fractions():
    limits, codes = outcome(block("1 1/4", "FRACTIONS %%p1/64", "DECIMALS %%p.005", **INCHES))
    assert math.isclose(limits[1] - limits[0], 25.4 / 32, abs_tol=1e-4)
    assert codes == []


@pytest.mark.parametrize(
    "notes",
    [
        in_columns([".XX", ".XXX"], ["%%p.01", "%%p.005"], ["%%p.25", "%%p.13"]),
        in_columns([".XX", "%%p.01", "%%p.25"], [".XXX", "%%p.005", "%%p.13"]),
        in_columns([".X", ".XX", ".XXX"], ["%%p.1", "%%p.01"]),
    ],
)
def test_a_block_whose_values_do_not_pair_with_its_labels_is_not_used(notes):
    limits, codes = outcome(block("<>", *notes, **INCHES))
    assert limits is None
    assert "no_tolerance" in codes


@pytest.mark.parametrize(
    "other", ["M 1:1", "М 1:2", "C", "F", "m", "m = 2", "V 2", "Medium carbon steel", "c 45"]
)
@pytest.mark.parametrize("place", [(0, 1), (10, 0)])
def test_iso_2768_takes_no_class_from_a_neighbouring_text(other, place):
    assert outcome(block("<>", "ISO 2768", (other, *place))) == (None, ["no_tolerance", "unread_note"])


@pytest.mark.parametrize(
    "notes",
    [
        ["ISO 2768", ("-m", 9, 0)],
        ["ISO 2768-", ("m", 10, 0)],
        ["ISO 2768", "mK"],
        ["ISO 2768", "mittel"],
        ["ISO 2768", "class m"],
        ["ISO 2768 m", "M 1:1"],
        ["ISO 2768-m", ("1:1", 12, 0)],
    ],
)
def test_iso_2768_keeps_a_class_that_is_plainly_its_own(notes):
    assert outcome(block("<>", *notes)) == ((29.8, 30.2), [])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "gbk") for name in ("轴套", "传动轴", "技术要求：未注倒角C1", "法兰盘 45钢")),
        *((name, "cp932") for name in ("シャフト", "軸受", "表面粗さ", "フランジ 材質 S45C")),
        *((name, page) for name in ("ВТУЛКА", "Корпус", "Вал ведущий") for page in ("cp1251", "cp866")),
        *((name, "cp1252") for name in ("Größe ±1°", "Maße “A”")),
    ],
)
def test_a_name_is_read_in_the_encoding_that_the_file_does_not_declare(name, encoding):
    sheet = sheet_of(entities_only("0=TEXT", "10=0", "20=0", f"1={name}", encoding=encoding))
    assert sheet.notes[0].text == name
    assert [encoding in remark for remark in sheet.remarks] == ([] if encoding == "cp1252" else [True])


def test_a_name_in_an_unknown_encoding_is_said_to_be_so():
    sheet = sheet_of(entities_only("0=TEXT", "10=0", "20=0", "1=ΑΞΟΝΑΣ κίνησης", encoding="cp737"))
    assert "encoding" in sheet.remarks[0]


@pytest.mark.parametrize(
    ("sides", "is_boxed"), [("LTRB", True), ("T-B-L-R", True), ("LTR", True), ("TB", False), ("LR", False)]
)
def test_a_box_in_the_block_of_a_dimension_may_be_drawn_in_any_order(sides, is_boxed):
    document = new_drawing()
    dimension = add_dimension(document.modelspace(), dimtad=1, dimtxt=2.5)
    x, floor, lid = 15, 10, 15  # the floor is on the dimension line
    corners = {
        "L": (-4, floor, -4, lid),
        "R": (4, lid, 4, floor),
        "T": (-4, lid, 4, lid),
        "B": (4, floor, -4, floor),
    }
    for side in sides:
        left, low, right, high = corners.get(side, (-15, 0, -15, 1))
        document.blocks[dimension.dxf.geometry].add_line((x + left, low), (x + right, high))
    assert sheet_of(document).dimensions[0].boxed == is_boxed
