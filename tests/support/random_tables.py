"""Random stacks, written as tables in random layouts, units and spellings."""

import csv
import io
from fractions import Fraction

from openpyxl import Workbook
from openpyxl.styles import Font

SIZES = {"mm": 1, "in": Fraction(254, 10), "cm": 10, "m": 1000, "µm": Fraction(1, 1000)}
SPELLINGS = {
    "mm": ("mm", "мм", "millimeters", "MM"),
    "in": ("in", "inch", "inches", "дюймы"),
    "cm": ("cm", "см", "centimetres"),
    "m": ("m", "м", "metres"),
    "µm": ("µm", "um", "мкм", "microns", "micrometers"),
}
HEADINGS = {
    "name": ("name", "Part", "Звено", "Component"),
    "direction": ("direction", "Sign", "Напрям", "DIR"),
    "nominal": ("Nominal", "nominal size", "Номинал", "Size"),
    "upper": ("upper", "Upper deviation", "ES", "Верхнее откл."),
    "lower": ("Lower deviation", "EI", "Нижнее откл."),
    "plus": ("+tol", "plusTol", "Upper Tol (+)", "Tol +", "plus_tolerance"),
    "minus": ("-tol", "minusTol", "Lower Tol (-)", "Tol –", "minus_tolerance"),
    "both": ("tol ±", "+/- Tol", "±", "Допуск ±", "Tolerance (+/-)"),
    "min": ("Min", "Lower limit", "Наименьший размер"),
    "max": ("Max", "Upper limit", "Наибольший размер"),
    "quantity": ("Qty", "quantity", "Кол-во"),
    "ratio": ("Sensitivity", "factor", "ξ"),
    "units": ("units", "Unit", "Ед. изм."),
    "chain": ("chain", "Stack", "Цепь"),
    "cost": ("Cost", "Part number", "Mass"),
    "words": ("System", "Class", "Remarks", "Process"),
    "unknown": ("Anzahl", "k"),
}
TITLES = ("Play in the gearbox", "General tolerances ISO 2768-m", "Radial tolerance stack", "Вариант 12")
STYLES = (("upper", "lower"), ("plus", "minus"), ("both",), ("min", "max"), ("nominal",))
SIZE_KEYS = ("nominal", "min", "max")


class RandomTable:
    """`data` is the file, and `gaps` each chain's worst case in millimetres, by exact arithmetic."""

    def __init__(self, rng):
        self.rng, self.is_workbook, self.style = rng, rng.random() < 0.3, rng.choice(STYLES)
        self.unit = self.fine = rng.choice(("mm", "mm", "in", "in", "cm", "m"))
        self.place = rng.choice(("heading", "row", "title", "note", "column", "cell"))
        if self.unit != "in" and self.style in STYLES[:3] and self.place != "column" and rng.random() < 0.4:
            self.fine = "µm"
        keys = {"name", "direction", *self.style, *([] if "min" in self.style else ["nominal"])}
        keys |= {key for key in ("quantity", "ratio", "chain", "cost", "words") if rng.random() < 0.25}
        keys |= {"units"} if self.place == "column" else set()
        keys |= {"unknown"} if rng.random() < 0.05 else set()
        self.is_ambiguous = "unknown" in keys
        self.keys = ["name", *rng.sample(sorted(keys - {"name"}), len(keys) - 1)]
        self.mark = rng.choice(".,") if not self.is_workbook else "."
        self.rows, self.struck, self.gaps = [], set(), []
        self._write(rng.choice((1, 1, 2, 3)))
        self.data = self._workbook() if self.is_workbook else self._text()

    def _unit_of(self, key):
        return self.unit if key in SIZE_KEYS else self.fine if key in self.style else None

    def _spelt(self, unit):
        return self.rng.choice(SPELLINGS[unit])

    def _write(self, count):
        rng = self.rng
        note = rng.choice(("Dimensions in {}, tolerances in {}", "Размеры в {}; отклонения в {}"))
        note = [note.format(self._spelt(self.unit), self._spelt(self.fine))]
        self.rows += [[rng.choice(TITLES)], []][: rng.randrange(3)] + [note] * (self.place == "title")
        for number in range(count):
            if not number or "chain" not in self.keys:
                self._write_header()
            self._write_chain(number)
            self.rows += [[]] * rng.randrange(2)
        self.rows += [[], note] * (self.place == "note")

    def _write_header(self):
        texts = [self.rng.choice(HEADINGS[key]) for key in self.keys]
        units = [self._unit_of(key) and self._spelt(self._unit_of(key)) for key in self.keys]
        if self.place == "heading":
            form = self.rng.choice(("{} ({})", "{}, {}", "{} in {}", "{} [{}]"))
            texts = [
                form.format(text, unit) if unit else text for text, unit in zip(texts, units, strict=True)
            ]
        self.rows += [texts, [unit or "" for unit in units]][: 1 + (self.place == "row")]

    def _write_chain(self, number):
        rng, least, greatest = self.rng, 0, 0
        step = Fraction(1, 10**6 if self.unit == "m" else 10**4)
        for index, sign in enumerate([1, -1, *rng.choices((1, -1), k=rng.randrange(4))]):
            nominal, upper = step * rng.randrange(10**4, 10**6, 100), step * rng.randrange(10, 500, 10)
            lower = -upper if "both" in self.style else -step * rng.randrange(0, 500, 10)
            count = rng.randint(1, 3) if "quantity" in self.keys else 1
            ratio = rng.choice((1, 2, Fraction(1, 2))) if "ratio" in self.keys else 1
            values = {"nominal": nominal, "min": nominal + lower, "max": nominal + upper, "quantity": count}
            values |= {
                "upper": upper,
                "lower": lower,
                "plus": upper,
                "minus": -lower,
                "both": upper,
                "ratio": ratio,
            }
            cells = {key: self._number(key, value) for key, value in values.items()}
            if self.style == ("nominal",):
                digits = [self._digits(each) for each in (nominal, upper, -lower)]
                unit = " " + self.unit if self.place == "cell" else ""
                cells["nominal"] = "{} +{}/-{}".format(*digits) + unit
            words = ("+", "increasing", "→") if sign > 0 else ("-", "уменьшающее", "−")
            cells |= {
                "name": f"Part {number}{index}",
                "direction": rng.choice(words),
                "chain": f"Gap {number}",
            }
            cells |= {"units": self._spelt(self.unit), "cost": 17, "words": "Gearbox", "unknown": 2}
            if rng.random() < 0.1:
                self.struck |= {len(self.rows)} if self.is_workbook else set()
                self.rows.append(
                    [(cells | {"name": "Old" if self.is_workbook else "#Old"})[k] for k in self.keys]
                )
            self.rows.append([cells[key] for key in self.keys])
            low, high = sorted(
                sign * count * ratio * (nominal + each) * SIZES[self.unit] for each in (lower, upper)
            )
            least, greatest = least + low, greatest + high
        for label in rng.sample(("Total", "Worst case", "RSS", "Итого"), rng.randrange(3)):
            self.rows.append(
                [label, *(self._number(key, 1) if self._unit_of(key) else "" for key in self.keys[1:])]
            )
        self.gaps.append((float(least), float(greatest)))

    def _digits(self, value):
        return f"{float(value):.6f}".replace(".", self.mark)

    def _number(self, key, value):
        if unit := self._unit_of(key):
            value = value * SIZES[self.unit] / SIZES[unit]
        shown = self._spelt(unit) if unit and self.place == "cell" else ""
        if self.is_workbook:
            return float(value), shown
        return str(value) if key == "quantity" else f"{self._digits(value)} {shown}".strip()

    def _text(self):
        out = io.StringIO()
        csv.writer(out, delimiter=self.rng.choice(",;\t")).writerows(self.rows)
        return out.getvalue().encode(self.rng.choice(("utf-8", "utf-8-sig", "utf-16")))

    def _workbook(self):
        book, out = Workbook(), io.BytesIO()
        for row, values in enumerate(self.rows):
            for column, value in enumerate(values):
                number, unit = value if isinstance(value, tuple) else (value, "")
                cell = book.active.cell(row + 1, column + 1, number)
                cell.number_format = f'0.000" {unit}"' if unit else "General"
                cell.font = Font(strike=row in self.struck)
        book.save(out)
        return out.getvalue()
