"""Tells what a table's headings and words mean, in English, Russian and Ukrainian."""

import re
from dataclasses import dataclass

from cadchain.formats.table.cells import Cell, dashed, spaced
from cadchain.formats.table.units import UNREAD, take_unit
from cadchain.standards.methods import name_key


def _meanings(**words: str) -> dict[str, str]:
    return {name_key(word): key for key, text in words.items() for word in (key, *text.split(","))}


def _deviation(english: str, russian: str, ukrainian: str) -> str:
    nouns = {
        english: ("", "deviation", "dev", "tolerance", "tol"),
        russian: ("", "отклонение", "откл", "предельное отклонение"),
        ukrainian: ("", "відхилення", "відх", "граничне відхилення"),
    }
    return ",".join(f"{side} {noun}" for side, each in nouns.items() for noun in each)


def _limit(english: str, slavic: str) -> str:
    nouns = {
        english: ("", "size", "dimension", "dim", "value", "limit"),
        slavic: ("", "размер", "предельный размер", "розмір", "граничний розмір"),
    }
    return ",".join(
        f"{side} {noun}" for sides, each in nouns.items() for side in sides.split(",") for noun in each
    )


_COLUMNS = _meanings(
    name="link,link name,part,part name,component,label,звено,имя,название,наименование,обозначение,деталь,"
    "ланка,назва,ім'я,найменування,позначення",
    description="desc,comment,comments,remark,remarks,note,notes,описание,примечание,опис,примітка",
    direction="dir,sign,sense,направление,знак,тип звена,напрям,напрямок,тип ланки",
    nominal="nom,nominal size,nominal value,nominal dimension,nominal dim,nom dim,size,dimension,dim,dims,length,value,"
    "номинал,номинальный размер,размер,"
    "номінал,номінальний розмір,розмір",
    upper=_deviation("upper", "верхнее", "верхнє")
    + ",es,utol,up,high tol,max tol,max deviation,верх откл,во,oberes abmaß",
    lower=_deviation("lower", "нижнее", "нижнє")
    + ",ei,ltol,low tol,min tol,min deviation,ниж откл,нижн откл,но,unteres abmaß",
    tolerance="tol,tols,tolerances,допуск",
    deviation="dev,deviations,отклонение,отклонения,откл,предельные отклонения,пред откл,"
    "відхилення,граничні відхилення",
    min=_limit(
        "min,minimum,lower limit,low limit,lsl,smallest",
        "мин,наименьший,минимальный,мін,найменший,мінімальний",
    ),
    max=_limit(
        "max,maximum,upper limit,high limit,usl,largest",
        "макс,наибольший,максимальный,найбільший,максимальний",
    ),
    gain="increasing,увеличивающие,збільшувальні",
    loss="decreasing,уменьшающие,зменшувальні",
    chain=",".join(
        f"{noun} {label}"
        for noun in ("chain", "stack", "stackup", "stack up", "loop")
        for label in ("", "name", "id", "no", "nr", "number")
    )
    + ",цепь,размерная цепь,цепи,номер цепи,ланцюг,розмірний ланцюг,ланцюга,номер ланцюга",
    quantity="qty,quant,count,pcs,pieces,number of parts,number of pieces,no off,"
    "no of parts,qty per assembly,quantity per assembly,количество,кол во,кол,шт,кол во шт,количество шт,"
    "кількість,к сть,кількість шт",
    include="included,use,used,active,enabled,учитывать,враховувати",
    exclude="excluded,ignore,ignored,skip,omit,suppress,suppressed,disabled,исключить,не учитывать,"
    "виключити,не враховувати",
    fit="class,tolerance class,посадка,поле допуска,поле допуску",
    ratio="sensitivity,sens,sensitivity factor,sensitivity coefficient,coeff,coef,mult,transfer ratio,"
    "чувствительность,чутливість,коэф,коеф,factor,coefficient,multiplier,xi,ξ,передаточное отношение,коэффициент,"
    "передавальне відношення,передатне відношення,коефіцієнт",
    units="unit,uom,unit of measure,единица измерения,единицы измерения,од вим,одиниця виміру,"
    "единицы,единица,ед изм,ед,одиниці,одиниця",
    system="система,тип размера,тип розміру",
    law="distribution,dist,закон,распределение,закон распределения,розподіл,закон розподілу",
    alpha="α,mean shift,альфа,асимметрия,асиметрія",
    spread="lambda,λ,лямбда",
    bought="purchased,покупное,покупная,покупна,покупне",
    clearance="зазор",
    measured="measurements,измерения,замеры,вимірювання,виміри",
    over="over length,на длине,на довжині",
    position="true position,position tolerance,positional tolerance,position tol,позиционный допуск,позиційний допуск",
    coaxiality="concentricity,соосность,допуск соосности,співвісність,допуск співвісності",
    symmetry="симметричность,допуск симметричности,симетричність,допуск симетричності",
    profile="profile tolerance,surface profile,допуск профиля,профиль,допуск профілю,профіль",
    runout="run out,total runout,биение,допуск биения,биття,допуск биття",
    flatness="плоскостность,допуск плоскостности,площинність,допуск площинності",
    straightness="прямолинейность,допуск прямолинейности,прямолінійність,допуск прямолінійності",
    parallelism="параллельность,допуск параллельности,паралельність,допуск паралельності",
    perpendicularity="squareness,перпендикулярность,допуск перпендикулярности,перпендикулярність,"
    "допуск перпендикулярності",
    angularity="допуск наклона,допуск нахилу",
    outside="outside the metal,вне металла,поза металом",
    feature="feature type,элемент,елемент",
    modifier="material condition,material modifier,модификатор,модифікатор",
    basic="basic size,теоретически точный,теоретично точний",
    axis="axis of,ось элемента,вісь елемента",
    shift="datum shift,смещение базы,зміщення бази",
    float="fastener float,смещение в зазоре,зміщення в зазорі",
    joint="соединение,з'єднання",
    expansion="cte,thermal expansion,expansion coefficient,coefficient of thermal expansion,тклр,клтр,"
    "коэффициент расширения,коефіцієнт розширення",
    material="материал,матеріал",
    cp="",
    cpk="",
)
# Alone, these words head other things as a rule, such as a coordinate or a mean shift.
del _COLUMNS["axis"], _COLUMNS["shift"], _COLUMNS[""]
_DIRECTIONS = _meanings(
    increasing="increase,inc,add,plus,positive,pos,увеличивающее,увеличивающий,ув,увел,плюс,"
    "збільшувальна,збільшуюча,збільшувальне,зб",
    decreasing="decrease,dec,subtract,minus,negative,neg,уменьшающее,уменьшающий,ум,уменьш,минус,мінус,"
    "зменшувальна,зменшуюча,зменшувальне,зм",
    closing="requirement,замыкающее,исходное,замикальна,замикаюча,вихідна",
)
_SIGNS = {"+": "increasing", "→": "increasing", "-": "decreasing", "←": "decreasing", "=": "closing"}
_FLAGS = _meanings(yes="y,true,x,1,да,так,истина,істина", no="n,false,0,нет,ні,ложь,хибність")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SIGN_WORDS = {
    "±": r"\+ ?/? ?-|- ?/ ?\+|plus[ /-]*(?:or )?minus|плюс[ -]*м[иі]нус|\b(?:bilateral|symmetric|half)\b",
    "+": r"\b(?:plus|pos|positive|плюс)\b(?= \w)|(?<=\w )(?:plus|pos|positive|плюс)\b",
    "-": r"\b(?:minus|neg|negative|м[иі]нус)\b",
}
# What a sign in the heading makes of a column.
_SIGNED = {
    "±": {
        "": "either",
        "tolerance": "both",
        "deviation": "both",
        "direction": "direction",
        "nominal": "nominal",
    },
    "+": {"": "upper", "tolerance": "upper", "deviation": "upper", "upper": "upper", "nominal": "gain"},
    "-": {"": "minus", "tolerance": "minus", "deviation": "minus", "lower": "minus", "nominal": "loss"},
}
# What may stand in a heading's brackets and change nothing: a symbol such as Ai or Td, or the usual three sigmas.
# A capital M may be metres.
_HARMLESS = re.compile(r"[^\W\dmм][ij0]?|[tтδ][^\W\d]?i?|it|[-+±/, ]*1(?:[-+/, or]+1)?|±? ?3 ?(?:σ|sigma)")
PLAIN_NUMBERS = ("ratio", "quantity", "alpha", "spread", "cp", "cpk")  # these have no unit
LENGTH_KEYS = ("nominal", "gain", "loss", "min", "max")
DEVIATIONS = ("upper", "lower", "minus", "both", "tolerance")
ZONES = (
    *("position", "coaxiality", "symmetry", "profile", "runout", "flatness", "straightness"),
    *("parallelism", "perpendicularity", "angularity", "outside"),
)


@dataclass(frozen=True)
class Heading:
    """Tells what a column holds.

    Among the keys, `both` is a tolerance each way, and `minus` a lower deviation without its sign. `gain` and
    `loss` are the nominals of increasing and of decreasing links. `either` is a lone `+/-`, whose cells show
    whether it heads directions or tolerances.
    """

    key: str
    text: str
    unit: str | None = None
    aside: str = ""  # words in brackets that were not understood


def heading_of(cell: Cell) -> Heading | None:
    """Read a heading in any letter case and word order, with the sign and the unit that it may have."""
    if not isinstance(cell, str) or not 0 < len(cell) < 80:
        return None
    text, unit = take_unit(spaced(cell))
    text = re.sub(r"(?<=[^\W\d])-(?=[^\W\d]{2})", " ", text.casefold())
    text = re.sub(r"(?<=[a-z]{4})(?=tol|dev)|(?<=\btol)(?=plus|minus)", " ", text)
    for sign, words in _SIGN_WORDS.items():
        text = re.sub(words, sign, "+" if text.strip() == "plus" else text)
    signs = set(re.findall("[-+±]", text))
    asides = [words for words in _BRACKETS.findall(text) if name_key(words)]
    if (key := _key(text, signs)) is not None:
        asides = []
    elif (key := _key(_BRACKETS.sub("", text), signs)) is None:
        return None
    if key not in (*LENGTH_KEYS, *DEVIATIONS, *ZONES, *PLAIN_NUMBERS, "either", "over", "measured"):
        return Heading(key, cell)
    if key == "ratio" and unit != UNREAD and "/" in cell:  # as in "mm/mm"
        unit = None
    has_factor = any(re.search(r"\d{2}|\d[.,]\d", words) for words in asides)  # such as "×0.001"
    if has_factor and key not in PLAIN_NUMBERS:
        unit = UNREAD
    kin = (key, "tolerance", "deviation") if key in DEVIATIONS else (key, "nominal")
    unknown = [
        words
        for words in asides
        if not _HARMLESS.fullmatch(words.strip()) and _COLUMNS.get(name_key(words)) not in kin
    ]
    return Heading(key, cell, unit, ", ".join(unknown))


def _key(text: str, signs: set[str]) -> str | None:
    key = _COLUMNS.get(name_key(text)) if name_key(text) else ""
    if not signs or key is None:
        return "tolerance" if key == "deviation" else key or None
    sign = "±" if len(signs) > 1 else min(signs)
    return _SIGNED[sign].get(key, key if key not in (*LENGTH_KEYS, *DEVIATIONS) else None)


def is_vague(heading: Heading) -> bool:
    """Tell whether this column of sizes would hold the links' names, if a clearer column of sizes stood beside it."""
    return heading.key == "nominal" and not re.search("nom|ном", heading.text.casefold())


def direction_of(text: str) -> str | None:
    """Read a direction as `increasing`, `decreasing` or `closing`."""
    return _SIGNS.get(dashed(text)) or _DIRECTIONS.get(name_key(re.sub("(?i)звено|ланка|link", "", text)))


def flag_of(text: str) -> bool | None:
    """Read a yes or a no. Return None for any other text."""
    meaning = {"+": "yes", "-": "no"}.get(text) or _FLAGS.get(name_key(text))
    return None if meaning is None else meaning == "yes"
