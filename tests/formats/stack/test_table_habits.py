"""Tables as people lay them out. Unless a test says otherwise, the gap is 50 +0.2/0 less 49.9 +0.05/-0.15."""

import random

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from random_tables import RandomTable
from stack_tables import BODY, GAP, HEAD, MICRONS, OTHER, read, workbook

from cadchain.engine.stack.analysis import analyse
from cadchain.figures.stack.chain_diagram import chain_diagram
from cadchain.figures.stack.charts import contribution_chart
from cadchain.formats.stack.chain_table import parse_table
from cadchain.model.errors import InputError


def styled(**by_range):
    """Gives each range, such as `C2_C3`, a number format or a font."""

    def change(sheet):
        for cells, style in by_range.items():
            for row in sheet[cells.replace("_", ":")]:
                for cell in row:
                    setattr(cell, "font" if isinstance(style, Font) else "number_format", style)

    return change


def merged(*ranges):
    return lambda sheet: [sheet.merge_cells(each) for each in ranges]


def corrected(sheet):
    sheet["C2"] = CellRichText(TextBlock(InlineFont(strike=True), "51"), "50")


@pytest.mark.parametrize(
    "data",
    [
        "Dimensions in mm; tolerances in µm\n" + HEAD + MICRONS,
        HEAD + MICRONS + '\n"Размеры в мм, отклонения в мкм"',
        ",,mm,µm,\n" + HEAD + MICRONS,
        "Tolerance stack-up (cm)\n" + HEAD + "a,+,5,0.02,0\nb,-,4.99,0.005,-0.015",
        "Units:,metres\n" + HEAD + "a,+,0.05,0.0002,0\nb,-,0.0499,0.00005,-0.00015",
        "# all values in microns\n" + HEAD + "a,+,50000,200,0\nb,-,49900,50,-150",
        "Dimensions in mm (inches for reference only)\n" + HEAD + BODY,
        "Dimensions in mm [inches]\n" + HEAD + BODY,
        "name,direction,nominal,plustol,minus-tol\na,+,５０,0.2,0\nb,-,49.9,0.05,0.15",
        "Reference dimensions in inches\n" + HEAD + BODY,
        "Shim in housing\nDrawn by M. Smith, rev 1.2, 12.03.2024\n" + HEAD + BODY + "\nChecked in March",
        "Звено;Знак;Номинал, мм;Предельные отклонения, мкм;\n;;;верхнее;нижнее\n" + MICRONS.replace(",", ";"),
        "name,direction,Size,Tolerance,\n,,,+,-\na,+,50,0.2,0\nb,-,49.9,0.05,0.15",
        "name,direction,nominal_mm,upper_um,lower_um\n" + MICRONS,
        "name,direction,NominalMm,TolPlus,TolMinus\na,+,50,0.2,0\nb,-,49.9,0.05,0.15",
        "name,direction,nominal,Tol (+),Tol (–)\na,+,50,0.2,0\nb,-,49.9,0.05,-0.15",
        "name,direction,nominal,plus,minus\na,+,50,0.2,0\nb,-,49.9,0.05,0.15",
        "name,+/-,nominal,Plus/Minus\na,+,50.1,0.1\nb,-,49.85,0.1",
        "name,direction,nominal,+/-\na,+,50.1,0.1\nb,-,49.85,0.1",
        "name,+ Dims,- Dims,± Tol\na,50.1,,0.1\nb,,49.85,0.1\nTotal,50.1,49.85,0.2",
        "name,direction,nominal,tolerance\na,+,50,+0.2\nb,-,49.9,+0.05/-0.15",
        "name,direction,nominal,upper,lower\na,+,5 cm,200 µm,0\nb,-,49.9 mm,0.05mm,-150 мкм",
        "name,direction,nominal,Upper limit,Lower limit\na,+,50,50.2,50\nb,-,49.9,49.95,49.75",
        "name,direction,nominal,max,min\n" + BODY,
        "name,min,max\na,50,50.2\nb,-49.95,-49.75",
        "name,direction,nominal,upper,lower,min,max\na,+,50,0.2,0,50,50.2\nb,-,49.9,0.05,-0.15,49.75,49.95",
        "name,direction,sensitivity,nominal,upper,lower\na,+,,50,0.2,0\nb,-,0.5,99.8,0.1,-0.3",
        "name,direction,Кол-во,nominal,upper,lower\na,+,1,50,0.2,0\nb,-,2 шт,24.95,0.025,-0.075\nc,-,0,1,1,0",
        "No,Part number,name,direction,nominal,upper,lower,% contribution\n1,1017,a,+,50,0.2,0,50\n"
        "2,1018,b,-,49.9,0.05,-0.15,50",
        "name,direction,nominal,upper,lower,#old\na,+,50,0.2,0,51\nb,-,49.9,0.05,-0.15,49",
        "name,direction,nominal,upper,lower,use\na,+,50,0.2,0,yes\nb,-,49.9,0.05,-0.15,yes\nc,-,1,0.1,0,no",
        HEAD + "#10 washer,+,50,0.2,0\n// c,-,1,0.1,0\n# a remark\nb,-,49.9,0.05,-0.15",
        HEAD + BODY + "c\u0336,-,1\u0336,0\u0336.\u03361\u0336,0\u0336",
        HEAD + BODY + "Worst case gap,,0.1,0.35,-0.05\nMax gap,,0.45\nRSS (3σ),,0.25,0.14,-0.14",
        HEAD + "Total length,+,50,0.2,0\nb,-,49.9,0.05,-0.15\nМетод максимума-минимума,,0.1,0.35,-0.05",
        workbook(HEAD + MICRONS, styled(D2_E3='0" µm"')),
        workbook(HEAD + "a,+,50,0.2,0\nb,-,49.9,0.05,0.15", styled(E2_E3="\\-0.00", D2_D3="+0.00;-0.00;0")),
        workbook(
            "name,dir,nominal,tol\na,+,50.1,0.1\nb,-,49.85,0.1", styled(D2_D3='"±"0.00', C2_C3='"⌀"0.0')
        ),
        workbook(HEAD + BODY, styled(C2_E3='_-* #,##0.00_-;[Red]\\-* #,##0.00_-;_-* "-"??_-;_-@_-')),
        workbook(HEAD + BODY + "c,-,1,0.1,0", styled(C4_E4=Font(strike=True))),
        workbook(HEAD + BODY, corrected),
        workbook(HEAD + "a,+,50,0.2,0\nb,-,40,0.05,0\nc,,9.9,0,-0.15", merged("B3:B4")),
        workbook(
            "name,dir,nominal,Deviation in µm,\n,,,upper,lower\n" + MICRONS, merged("A1:A2", "C1:C2", "D1:E1")
        ),
    ],
    ids=lambda data: "",
)
def test_a_layout_gives_the_gap_without_a_doubt(data):
    assembly, gaps = read(data)
    assert (gaps, assembly.doubts) == ([GAP], ())


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (HEAD + BODY + "\n" + HEAD + OTHER, ["A0", "B0"]),
        ("Axial\n" + HEAD + BODY + "Total,,0.1\n\nRadial\n" + HEAD + OTHER, ["Axial", "Radial"]),
        (HEAD + "Stack 1\n" + BODY + "Total,,0.1\nStack 2\n" + OTHER, ["Stack 1", "Stack 2"]),
        (
            "chain," + HEAD + "X,a,+,50,0.2,0\n,b,-,49.9,0.05,-0.15\nY,c,+,20,±0.02\n,d,-,19.9,±0.02",
            ["X", "Y"],
        ),
    ],
    ids=lambda data: "",
)
def test_a_sheet_may_hold_several_chains(data, names):
    assembly, gaps = read(data)
    assert (gaps, assembly.doubts) == ([GAP, (0.06, 0.14)], ())
    assert [chain.name for chain in assembly.chains] == names


def test_each_chain_keeps_its_own_unit_and_like_links_are_shared():
    inches = "\nPin (inches)\n" + HEAD + "a,+,1,0.01,0\nb,-,0.5,0,0"
    assembly, gaps = read("Gap (mm)\n" + HEAD + BODY + inches)
    assert (gaps, assembly.input_units, len(assembly.links)) == ([GAP, (12.7, 12.954)], "mm, in", 4)
    assert len(read(HEAD + BODY + HEAD + "a,+,50,0.2,0\nc,-,20,0,-0.1")[0].links) == 3


def test_like_parts_vary_independently():
    assembly, _ = read("name,qty,direction,nominal,tol ±\ndisc,4,+,12,0.05")
    rss = analyse(assembly, samples=0).chains[0].rss
    assert (rss.min, rss.max) == pytest.approx((47.9, 48.1))


def test_a_requirement_may_have_one_limit():
    chain = read("name,direction,min,max\na,+,50,50.2\nGap,=,-0.1,")[0].chains[0]
    assert (chain.name, chain.least, chain.greatest) == ("Gap", -0.1, None)


def hide(sheet):
    sheet.row_dimensions[3].hidden = True


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("Inch series bearing\n" + HEAD + BODY, "names inches"),
        ("Gap at least 0.1\n" + HEAD + BODY, "a link or a requirement"),
        (HEAD + BODY + "Washer", "a link or a requirement"),
        (HEAD + BODY + "Gap,,0.1,0.35,-0.05", "a link or a requirement"),
        (HEAD + BODY + "Spalt,+,0.1,0.35,-0.05", "looks like a result"),
        (HEAD + BODY + "\n" + OTHER, "another chain"),
        (HEAD + "a,+,50,0.2,0\n" + HEAD + "b,-,49.9,0.05,-0.15", "new page"),
        (HEAD + "a,+,50,0.2,0\nDisc x2,-,20,0.05,-0.15", "counted once"),
        ("name,dir,nominal,±,note\na,+,50,0.1,\nb,-,1,0.005,in inches", "names inches"),
        ("name,dir,nominal,±,units\na,+,2,0.01,in\nb,-,1,0.005,", "name no unit"),
        ("name,dir,nominal,tol ± (radial)\na,+,50,0.1", '"radial" is not understood'),
        (HEAD + "a,+,50,0.2,0.1", "above the nominal or below"),
        (HEAD + MICRONS, "If they are micrometres"),
        (HEAD + BODY + ";c,-,1,0.1,0", "meant as a comment"),
        ("#," + HEAD + "1,a,+,50,0.2,0\n#2,b,-,1,0.1,0", "meant as a comment"),
        ("name,dir,nominal,±,note\na,+,50,0.1,\nb,-,1,0.005,obsolete", "read as a link"),
        ("Original in inches, converted to mm\n" + HEAD + BODY, "names inches"),
        ("Gap, µm\n" + HEAD + MICRONS, "deviations alone"),
        (workbook(HEAD + BODY, hide), "hidden"),
    ],
    ids=lambda data: "",
)
def test_what_may_change_the_answer_is_doubted(data, words):
    assert words in " ".join(read(data)[0].doubts)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("Sizes in inches\n" + HEAD + BODY + "\nSizes in mm", "more than one unit"),
        ("name,dir,nominal,Upper Tol,Lower Tol\na,+,50,0.2,0.1", "above the nominal or below"),
        ("name,dir,nominal,± (×0.001)\na,+,50,100", "unit of the column"),
        ("name;dir;nominal;±;\na;+;50;0.1;2", 'column "E" is not known'),
        ("name,dir,nominal,±,Passung\na,+,50,0.1,h7", "is not known"),
        (HEAD + BODY + "Total,,0.1\n" + OTHER, "follows the results"),
        (
            "name,nominal,±\na,50,0.1\nb,-49.5,0.05\nSpalt,0.5,0.15\nQuadratisch,0.5,0.11",
            "sum of those above",
        ),
        ("name,dir,nominal,±,min,max\na,+,50,0.1,49.8,50.1", "limits and its deviations differ"),
        ("name,dir,nominal,±,N\na,+,50,0.1,2", "is not known"),
        ("name,dir,qty,nominal,±\na,+,1.5,50,0.1", "whole number"),
        (workbook(HEAD + BODY, styled(D3_D3=Font(strike=True))), "only some of its cells"),
        (workbook(HEAD + BODY, styled(C2_C3='0.0" kg"')), "not understood"),
        (workbook(HEAD + BODY, styled(C2_C3="#,##0.0,")), "thousands"),
        (workbook(HEAD + "a,+,50,0.2", merged("D2:E2")), "merged"),
    ],
    ids=lambda data: "",
)
def test_what_is_ambiguous_is_refused_with_its_cause(data, words):
    with pytest.raises(InputError, match=words):
        read(data)


@pytest.mark.parametrize(
    ("names", "encoding", "said"),
    [
        (("壳体", "轴承"), "gbk", "GBK"),
        (("箱体", "垫片"), "gbk", "GBK"),
        (("ハウジング", "軸受"), "cp932", "Shift JIS"),
        (("本体", "軸"), "cp932", "Shift JIS"),
        (("КОРПУС", "Вал"), "cp1251", ""),
        (("Корпус", "А2"), "cp866", ""),
        (("Gehäuse", "Größe"), "cp1252", ""),
    ],
)
def test_names_are_read_in_their_code_page(names, encoding, said):
    text = HEAD + BODY.replace("a,", f"{names[0]},").replace("b,", f"{names[1]},")
    assembly, _ = read(text.encode(encoding))
    assert tuple(link.name for link in assembly.links) == names
    assert [said in note for note in assembly.assumptions] == [True] * bool(said)


@pytest.mark.parametrize("seed", range(8))
def test_a_random_table_gives_its_gaps_or_names_its_ambiguity(seed):
    rng = random.Random(seed)
    for _ in range(50):
        table = RandomTable(rng)
        if table.is_ambiguous:
            with pytest.raises(InputError, match="is not known"):
                read(table.data)
        else:
            assert read(table.data)[1] == [pytest.approx(gap, abs=1e-5) for gap in table.gaps], table.rows


def test_a_long_name_is_wrapped_and_does_not_shrink_the_figures():
    name = "Housing depth from the seat of the cover to the shoulder behind the left bearing " * 4
    short, long = (analyse(read(HEAD + BODY.replace("a,", f"{n},"))[0], samples=0) for n in ("Housing", name))
    for draw in (lambda r: chain_diagram(r, "A0"), lambda r: contribution_chart(r.chains[0])):
        assert draw(long).box.width < 1.5 * draw(short).box.width


def test_a_column_tells_where_a_designed_zone_lies():
    links = parse_table("name,dir,nominal,±,system\na,+,50,?,hole\nb,-,49,?,вал".encode()).links
    assert [link.system.value for link in links] == ["hole", "shaft"]
