"""The demands on a TechDraw page, and the panel that shows and overrules them."""

import pytest
from freecads import FreeCad
from places import DATA


@pytest.fixture(scope="module")
def read(version, tmp_path_factory):
    return (
        FreeCad(version, tmp_path_factory.mktemp("demands") / "home").set_up().call("page_demands.readings")
    )


def test_the_title_block_and_the_notes(read):
    part = read["drawn"]
    assert (part["name"], part["material"]) == ("Вал", {"text": "ЛС59-1", "kind": "non-ferrous"})
    assert [(each["scale"], each["min"], each["max"]) for each in part["hardness"]] == [("HRC", 40, 45)]


def test_marks_are_tied_and_the_rest_are_findings(read, version):
    part, symbols = read["drawn"], version != "0.20"  # that release has no surface finish tool
    assert [face["roughness"] for face in part["faces"]] == [3.2, 6.3, 6.3, 0.4 if symbols else 6.3]
    assert [each["roughness"] for each in part["cylinders"]] == (
        [None, 1.6, 0.8] if symbols else [6.3, 1.6, 6.3]
    )
    assert [(each["kind"], each["value"], each["datums"], each["faces"]) for each in part["frames"]] == [
        ("total runout", 0.03, ["A"], [2])
    ]
    assert part["datums"] == [{"letter": "A", "faces": [], "cylinders": [3]}]
    named = ["Corner", "Odd", *(() if symbols else ("Journal", "Extension", "Raw"))]
    assert len(part["findings"]) == len(named)
    assert all(any(f"({name})" in each["message"] for each in part["findings"]) for name in named)


def test_each_stretch_is_a_cylinder_with_its_own_limits(read):
    keys = ("kind", "diameter", "span", "upper", "lower")
    assert [[each[key] for key in keys] for each in read["twins"]["cylinders"]] == [
        ["outer", 20, [0, 20], None, None],
        ["outer", 40, [20, 50], 0, -0.62],  # h14 and k6 in ISO 286-2
        ["outer", 20, [50, 70], 0.015, 0.002],
        ["inner", 8, [0, 70], None, None],
    ]


def test_the_variant_of_the_model_is_used_and_another_is_a_fault(read):
    part = read["drawn"]
    assert [each["letters"]["L"] for each in part["variants"]] == [20, 30, 40]
    assert part["variant"] == "АБ.01-01"
    assert [part["dimensions"][0][key] for key in ("nominal", "upper", "lower")] == [30, 0.1, -0.1]
    assert "differs_from_model" in [each["code"] for each in read["other"]["findings"]]


def test_an_annotation_beside_a_dimension_is_joined_to_it_or_named(freecad):
    seen = freecad.call("page_demands.annotated_lengths")
    usual = {each["message"] for each in seen["Checked"]["findings"]}

    def outcome(text):
        length = next(each for each in seen[text]["dimensions"] if each["id"] == "Length")
        messages = {each["message"] for each in seen[text]["findings"]} - usual
        return (length["upper"], length["lower"]) if length["faces"] else None, " ".join(messages)

    general = (0, -0.74)  # h14 of 50 to 80 mm
    assert outcome("Checked") == (general, "")
    assert outcome("-0.2") == ((0, -0.2), "")
    assert outcome("MIN")[0] is None and "only one limit" in outcome("MIN")[1]
    for text in ("at 80 °C", "±0.3", "ALL DIMENSIONS IN INCHES", "UNTOLERANCED DIMENSIONS ARE BASIC"):
        limits, said = outcome(text)
        assert limits == general and text.removeprefix("ALL ") in said


def test_the_panel_gives_overrules_and_removes_demands(freecad, tmp_path):
    seen = freecad.call("page_demands.panel", tmp_path / "demands.png", gui=True)
    assert "Traceback" not in seen["report"] + freecad.output
    before, after = ({tuple(row) for row in seen[key]} for key in ("read", "edited"))
    assert after - before == {
        ("Ra 0.2", "cylinder 2", "plan"),
        ("parallelism 0.05 to A", "face 4", "plan"),
        ("⌀70 g6", "cylinder 2, outer", "plan"),
    }
    assert {row[0] for row in before - after} == {"Ra 1.6", "⌀70 h11", "40…45 HRC", "total runout 0.03 to A"}
    assert "micrometres" in seen["refusal"]
    assert seen["reset"] == seen["read"]
    assert seen["lengths"][0][0] == "40"


def test_a_drawings_route_is_solved_for_each_variant(freecad):
    seen = freecad.call("page_demands.variants", DATA / "habits" / "family-shaft.dxf")
    assert len(seen) > 1
    assert all(each["asked"] == each["used"] and each["solved"] for each in seen)
    assert len({each["length"] for each in seen}) == len(seen)
