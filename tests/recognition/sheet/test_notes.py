"""General tolerances and remarks as offices write them, and the findings on what is not understood."""

import pytest
from sketches import codes_of, stepped_shaft

from cadchain.model.size import Size


def shaft(text="40", *notes, **options):
    """Read the stepped shaft with this text on its collar, which is 40 long."""
    sketch = stepped_shaft()
    del sketch.dimensions[1]
    sketch.dimension((30, 20), (70, 20), text)
    for row, note in enumerate(notes):
        sketch.note(note, (0, -150 - 60 * row))
    return sketch.read(**options)


@pytest.mark.parametrize(
    ("note", "upper", "lower"),
    [
        ("Material: Steel\n\nAll Dimensions mm u.o.s.\n\nTolerance ±0.1 u.o.s.\nRev 1.0", 0.1, -0.1),
        ("±0.1 UOS", 0.1, -0.1),
        ("Scale 1:1\nTolerance: +/-0.15\nFinish: none", 0.15, -0.15),
        ("ALL DIMENSIONS ±0.25", 0.25, -0.25),
        ("技术要求\n1.调质；\n2.未注线性尺寸公差按GB/T 1804-m；\n未注形位公差按GB/T 1184-K。", 0.3, -0.3),
        ("未注公差按GB/T1804-2000 f级执行", 0.15, -0.15),
        ("未注公差按GB1804－92－c", 0.8, -0.8),
        ("未注尺寸公差±0.1", 0.1, -0.1),
        ("普通公差 JIS B 0405 中級", 0.3, -0.3),
        ("JIS B 0419-mK", 0.3, -0.3),
        ("DIN 7168-m", 0.3, -0.3),
        ("UNI EN 22768-1 f", 0.15, -0.15),
        ("2.未注公差的尺寸按IT12级加工", 0, -0.25),
        ("Unspecified tolerances: IT13", 0, -0.39),
        ("Неуказанные предельные отклонения размеров по 14 квалитету.", 0, -0.62),
    ],
)
def test_a_general_tolerance_as_an_office_writes_it(note, upper, lower):
    part = shaft("40", note)
    assert (part.links[-1].size, codes_of(part)) == (Size(40, upper, lower), [])


@pytest.mark.parametrize(
    "note",
    [
        "UNTOLERANCED DIMENSIONS ARE BASIC",
        "NOTES:\n1. BREAK EDGES.\n2. ALL UNTOLERANCED DIMENSIONS\nARE BASIC.",
        "UNTOLERANCED DIMENSIONS LOCATING TRUE POSITION ARE BASIC",
        "UNLESS OTHERWISE SPECIFIED ALL DIMS. ARE BASIC",
        "Dimensions without tolerances are theoretically exact",
        "Note: all dimensions are for reference only",
        "DIMENSIONS SHOWN FOR REFERENCE",
        "1 Размеры для справок.",
        "Усі розміри для довідок",
    ],
)
def test_a_note_that_takes_away_the_tolerances_is_reported(note):
    part = shaft("40", "ISO 2768-m", note)
    assert codes_of(part) == ["unread_note"] and "is not applied" in part.findings[0].message
    assert codes_of(shaft("40", note, general_tolerance="ISO 2768-m")) == []


@pytest.mark.parametrize(
    "note",
    [
        "BOXED DIMENSIONS ARE BASIC",
        "DIMENSIONS IN BRACKETS ARE FOR REFERENCE ONLY",
        "( ) DIMENSIONS ARE REFERENCE",
        "THREAD SIZES FOR REFERENCE",
        "*Размеры для справок.",
        "1. * Размеры для справок.",
        "1 *) Розміри для довідок",
    ],
)
def test_a_note_about_marked_sizes_is_no_finding(note):
    assert codes_of(shaft("40", "ISO 2768-m", note)) == []


@pytest.mark.parametrize(("note", "codes"), [("Размеры", []), ("Все размеры", ["unread_note"])])
def test_a_footnote_may_have_lost_its_star(note, codes):
    sketch = stepped_shaft()
    sketch.dimension((0, 30), (70, 30), "70*")
    sketch.note(f"{note} для справок.", (0, -150))
    assert codes_of(sketch.read()) == codes


def test_a_plain_number_on_a_sheet_in_inches():
    part = shaft("40", 'UNLESS OTHERWISE SPECIFIED ±.005"\nCOMMENTS:', units="inch")
    assert part.links[-1].upper == 0.127


@pytest.mark.parametrize(
    "note",
    [
        "DIN 7168 grob",
        "Tolerance ±0.1\nFor machined faces only",
        "HOLE CENTRES:\nTOLERANCE ±0.1",
        "Tolérances générales ±0,2 sauf indication",
        "Bores to IT11",
        "Unless otherwise specified ±0.2 up to 100",
        "Неуказанные предельные отклонения по ОСТ 1 00022-80",
    ],
)
def test_a_note_that_is_not_understood_is_quoted(note):
    part = shaft("40", note)
    assert codes_of(part) == ["no_tolerance", "unread_note"]
    assert " ".join(note.split()[-2:]) in part.findings[1].message
    assert codes_of(shaft("40", note, general_tolerance="m")) == []


@pytest.mark.parametrize(
    "notes", [("ISO 2768-m", "Step lengths ±0.05"), ("1. ISO 2768-m\n2. Step lengths ±0.05",)]
)
def test_a_second_note_is_not_passed_over(notes):
    (finding,) = shaft("40", *notes).findings
    assert "Step lengths ±0.05" in finding.message


def test_a_tolerance_beside_the_view_that_belongs_to_nothing_is_quoted():
    sketch = stepped_shaft()
    sketch.note("±0,05", (80, -30))
    assert codes_of(sketch.read()) == ["unread_note"]


@pytest.mark.parametrize(
    "note",
    [
        "UNLESS OTHERWISE SPECIFIED:\nDIMENSIONS ARE IN MILLIMETERS\nTOLERANCES:\nLINEAR:\nANGULAR:",
        "Hardness 45±2 HRC",
        "UNIT 12, DWG 2768",
        "Angle tolerance ±0.5°",
    ],
)
def test_a_note_with_no_tolerance_of_a_length_is_no_finding(note):
    assert codes_of(shaft("40±0.1", note)) == []


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("(2) 40±0.1", []),
        ("(2X) 40±0.1", []),
        ("40±0.1 OVER R", []),
        ("40±0.1 (across flats)", []),
        ("40±0.1 LG.", []),
        ("40±0.1 DEEP", []),
        ("40±0,1 с двух сторон", []),
        ("40±0.1 to suit bearing", ["unread_remark"]),
        ("40±0,1 (шлифовать в сборе)", ["unread_remark"]),
        ("4±0.01 cm ground", ["unread_remark"]),
    ],
)
def test_a_size_with_a_count_or_a_remark(text, codes):
    part = shaft(text)
    assert (part.links[-1].size, codes_of(part)) == (Size(40, 0.1, -0.1), codes)


@pytest.mark.parametrize("text", ["40 before plating", "40 до покрытия", "40 min. flat", "40 or 42 long"])
def test_a_size_with_a_condition_is_not_used(text):
    assert codes_of(shaft(text)) == ["undimensioned", "unreadable"]
