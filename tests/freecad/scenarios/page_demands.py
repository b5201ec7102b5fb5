"""The sample shaft with demands on its page, as TechDraw's own tools store them."""

from pathlib import Path

import FreeCAD
import modelling
import Part
from freecad.cadchain.reading import read_part
from freecad.cadchain.reading.views import wait_for_views
from freecad.cadchain.route import analysis, exchange
from techdraw_page import vertex_at

from cadchain.model.part import ReadingOptions
from cadchain.reports.route.record import part_record

MIDDLE = 62.5  # of the shaft, where its view has its origin
# The strokes and the place of the text are those that FreeCAD 1.0's surface finish tool writes.
SIGN = """<svg width='150' height='64'><path stroke='#000' d=' M0, 44 L12, 64' />
<path stroke='#000' d=' M12, 64 L42, 14' />{circle}<text x='42' y='30' style='font-size:18px'>{text}</text></svg>"""
TIP = FreeCAD.Vector(-16.7, -8.4, 0)  # from the symbol's place, measured on an exported page


def add(doc, kind, name, **properties):
    obj = doc.addObject(f"TechDraw::{kind}", name)
    for key in [key for key in properties if key in ("SourceView", "LeaderParent")]:
        setattr(obj, key, properties.pop(key))
    doc.Page.addView(obj)
    for key, value in properties.items():
        setattr(obj, key, value)
    return obj


def balloon(doc, name, text, position, radius, shape="Rectangle"):
    x = position - MIDDLE
    place = {"OriginX": x, "OriginY": radius, "X": x + 15, "Y": radius * 1.3}
    return add(doc, "DrawViewBalloon", name, SourceView=doc.View, Text=text, BubbleShape=shape, **place)


def sign(doc, name, text, position, radius, turn=0, circle=""):
    tip = FreeCAD.Vector(position - MIDDLE, radius, 0) * float(doc.View.Scale)
    at = tip - FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), turn).multVec(TIP)
    symbol = add(doc, "DrawViewSymbol", name, Symbol=SIGN.format(text=text, circle=circle), Rotation=turn)
    symbol.ScaleType, symbol.Scale = "Custom", 1.0
    if hasattr(symbol, "Owner"):
        symbol.Owner = doc.View
    else:
        at += FreeCAD.Vector(float(doc.View.X), float(doc.View.Y), 0)
    symbol.X, symbol.Y = at.x, at.y


def table(doc, rows):
    sheet = doc.addObject("Spreadsheet::Sheet", "Family")
    for row, cells in enumerate(rows, 1):
        for column, text in zip("ABC", cells, strict=False):
            sheet.set(f"{column}{row}", text)
    doc.recompute()
    add(doc, "DrawViewSpreadsheet", "Table", Source=sheet, CellEnd=f"B{len(rows)}", X=50, Y=30)


def marked_shaft():
    doc = modelling.build("shaft")
    doc.View.Scale = 0.5
    doc.Notes.Text = [*doc.Notes.Text, "Harden to 40...45 HRC."]
    doc.Page.Template.EditableTexts = {
        "FC-Title": "Вал",
        "Drawing_number": "АБ.01",
        "part_material": "ЛС59-1",
    }
    balloon(doc, "Frame", "⌰|0,03|A", 50, 42)
    balloon(doc, "Datum", "A", 100, -25, "Square")
    balloon(doc, "Worded", "Ra 1.6", 65, -35, "None")
    balloon(doc, "Corner", "⏥|0.1", 80, 35)
    balloon(doc, "Odd", "?|0.1|A", 20, 50)
    balloon(doc, "Item", "7", 20, -50, "Circular")
    leader = add(doc, "DrawLeaderLine", "Leader", LeaderParent=doc.View, X=-MIDDLE, Y=-20)
    leader.WayPoints = [FreeCAD.Vector(), FreeCAD.Vector(-20, 0, 0)]
    add(doc, "DrawRichAnno", "Led", AnnoParent=leader, AnnoText="<p>Ra 3.2</p>")
    add(doc, "DrawViewAnnotation", "Default", Text=["Ra 6.3"], X=270, Y=190)
    sign(doc, "Journal", "Ra0, 8", 100, 25)
    sign(doc, "Extension", "Ra0, 4", 125, 40, turn=-90)
    sign(doc, "Raw", "", 25, 50, circle="<circle cx='12' cy='46' r='9' />")
    step = doc.Dimension
    step.Arbitrary, step.FormatSpec, step.OverTolerance, step.UnderTolerance = True, "L", 0, 0
    table(doc, [("Variant", "L ±0.1"), ("АБ.01", "20"), ("-01", "30"), ("-02", "=40 mm")])
    return doc


def read(doc, **options):
    doc.recompute()
    wait_for_views()
    return part_record(read_part(doc.View, ReadingOptions(**options)).part)


def twin_journals():
    """A shaft with a journal of 20 at each end, of which only the right one has a fit, and a bore of 8."""
    doc = FreeCAD.newDocument("twins")
    x = FreeCAD.Vector(1, 0, 0)
    solid = Part.makeCylinder(10, 70, x * 0, x).fuse(Part.makeCylinder(20, 30, x * 20, x))
    doc.addObject("Part::Feature", "Shaft").Shape = solid.cut(Part.makeCylinder(4, 70, x * 0, x))
    doc.addObject("TechDraw::DrawPage", "Page").Template = doc.addObject(
        "TechDraw::DrawSVGTemplate", "Template"
    )
    view = add(
        doc, "DrawViewPart", "View", Source=[doc.Shaft], Direction=FreeCAD.Vector(0, -1, 0), XDirection=x
    )
    add(doc, "DrawViewAnnotation", "Notes", Text=["H14, h14, ±IT14/2"])
    doc.recompute()
    wait_for_views()
    for along, radius, spec in ((35, 10, "⌀%.2w k6"), (15, 20, "⌀%.2w")):
        dimension = doc.addObject("TechDraw::DrawViewDimension", "Dimension")
        dimension.Type = "DistanceY"
        dimension.References2D = [(view, vertex_at(view, along, side * radius)) for side in (1, -1)]
        doc.Page.addView(dimension)
        dimension.FormatSpec = spec
    return doc


def readings():
    doc = marked_shaft()
    return {"drawn": read(doc), "other": read(doc, variant="-02"), "twins": read(twin_journals())}


def annotated_lengths():
    """A pin of 70 with a view at (100, 100), read with each of several annotations. Its length's text is 30 lower."""
    doc = twin_journals()
    doc.View.X, doc.View.Y, doc.View.ScaleType, doc.View.Scale = 100, 100, "Custom", 1.0
    doc.recompute()
    wait_for_views()
    length = doc.addObject("TechDraw::DrawViewDimension", "Length")
    length.Type = "DistanceX"
    length.References2D = [(doc.View, vertex_at(doc.View, along, -10)) for along in (-35, 35)]
    doc.Page.addView(length)
    length.X, length.Y = 0, -30
    note, seen = add(doc, "DrawViewAnnotation", "Beside"), {}
    for text, x, y in (
        ("-0.2", 110, 70),
        ("MIN", 110, 70),
        ("at 80 °C", 118, 70),
        ("±0.3", 125, 112),
        ("Checked", 250, 20),
        ("ALL DIMENSIONS IN INCHES", 250, 20),
        ("UNTOLERANCED DIMENSIONS ARE BASIC", 250, 20),
    ):
        note.Text, note.X, note.Y = [text], x, y
        seen[text] = read(doc)
    return seen


def panel(picture):
    """Overrule, add and remove demands in the panel, and choose a variant."""
    import FreeCADGui
    import user

    user.start()
    doc = marked_shaft()
    read(doc)
    FreeCADGui.Selection.addSelection(doc.Body)
    user.answering(lambda: user.command("cadchain_Analyse"))
    user.tab("Demands")
    seen = {"read": user.rows("demands")}
    user.table_row("demands", "Ra 1.6")
    user.type_in("demand_ra", "0,2", enter=False)
    user.click("give_demand")
    user.table_row("demands", "⌀70")
    user.type_in("limits_fit", "g6", enter=False)
    user.click("give_demand")
    user.table_row("demands", "40…45")
    user.click("remove_demand")
    user.choose("demand_kind", "Tolerance frame")
    user.choose("demand_surface", "face 4")
    user.choose("frame_kind", "parallelism")
    user.type_in("frame_value", "0.05", enter=False)
    user.type_in("frame_datums", "A", enter=False)
    user.click("give_demand")
    user.table_row("demands", "total runout")
    user.screenshot(picture)
    user.click("remove_demand")
    seen["edited"] = user.rows("demands")
    user.table_row("demands", "Ra 0.2")
    user.type_in("demand_ra", "9000", enter=False)
    user.click("give_demand")
    seen["refusal"] = user.find("message").text()
    user.click("reset_demands")
    seen["reset"] = user.rows("demands")
    user.choose("variant", "АБ.01-02")
    user.tab("Part")
    seen["lengths"] = user.rows("design")
    return {**seen, "report": user.report()}


def variants(drawing):
    """Draft a route for a family's DXF, and then choose each row of its table."""
    obj = analysis.create_analysis(FreeCAD.newDocument("family"), Path(drawing))
    exchange.draft_route(obj)
    seen = []
    for variant in analysis.Route.of(obj).state().part.variants:
        analysis.choose_variant(obj, variant.name)
        now = analysis.Route.of(obj).state()
        length = now.part.faces[-1].position
        seen.append(
            {"asked": variant.name, "used": now.part.variant, "solved": bool(now.solution), "length": length}
        )
    return seen
