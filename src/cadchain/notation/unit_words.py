"""Lists the words for the units of length, for the readers of a drawing's notes and of a table's texts."""

UNIT_WORDS = {
    "mm": r"mm|мм|mill?[iíy]m[eè]tr?\w*|м[иі]лл?[иі]метр\w*|毫米",
    "µm": r"[µμu]m|мкм|mi[ck]rons?|mi[ck]ro ?m[eè]t\w*|м[иі]кр(?:ометр|он)\w*|微米"
    r"|thousandths of a (?:mm|millimet\w*)",
    "cm": r"cm|[cz]ent[iíy]m[eè]t\w*|сантиметр\w*|厘米",
    "in": r"inch(?:es)?|zoll|pouces?|pulgadas?|polegadas?|pollici|calach|дюйм\w*|英寸|インチ",
    "m": r"met(?:re|er)[sn]?|mètres?|метр(?:ы|и|ах|ов|ів)?|米",
    "thou": r"thousandths of an inch|thou|mils",
    "ft": r"ft|feet|футах",
}
"""A pattern for each unit, by its code. `in`, `m` and `см` are common words too, so each reader adds its own rule."""

OF_FEATURES = (
    r"thread|pipe|stock|hole|drill|gewinde|резьб|різьб|rough|finish|surface|\br[az]\b|rauh?|шероховат|шорстк"
    r"|coating|plating|покрыт|покрит"
)
"""Words for what may have a unit of its own, which is not that of the sizes."""

OTHER_LENGTHS = (
    r"(?-i:[nd]m|[нд]м)|(?:nano|de[cz]i)met\w*|(?:нано|деци)метр\w*|yd|yards?|[µμu]in|microinch\w*|tenths"
)
"""Units of length that are known, but are not converted."""
