"""How cells spell numbers, truth values and gaps: the rules of `libs/io/columns`, for Spark."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from pyspark.sql import Column
from pyspark.sql import functions as sql

USUAL_MARKERS = ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "\\N", "?"]
"""Missing in a column of any type."""

GAP = (
    r"(?iu)^(|#?n/?[ad]|n\.a\.|<na>|-?nan|null|none|nil|\\n|\?|\.|--?|[\u2013\u2014]"
    r"|#[¡¿]?[\p{L}/0]+[!?])$"
)
"""Missing only among numbers or truth values: elsewhere `None` or `-` may be a category."""

NUMBER = {
    mark: rf"(?i)^[+-]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[+-]?\d+)?|inf|infinity)$"
    for mark in ".,"
}
GROUPED = {
    ".": r"^[+-]?([1-9]\d{0,2}([, '\u2019])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?$",
    ",": r"^[+-]?[1-9]\d{0,2}([. '\u2019])\d{3}(\1\d{3})*(,\d*)?$",
}
GROUP_MARKS = {".": ", '\u2019", ",": ". '\u2019"}
TYPOGRAPHIC = (
    "\u2212\u2013\u00a0\u2009\u202f\uff0b\uff0d\uff0e" + "".join(map(chr, range(0xFF10, 0xFF1A))),
    "--   +-.0123456789",
)
"""Minus signs, spaces and full-width forms, and the same in ASCII."""
LARGEST_EXACT = 2**53 - 1


@dataclass(frozen=True)
class Spelling:
    """The ways to read one column's cells. Each gives null for a cell that it cannot read."""

    cell: Column
    decimal: str
    markers: list[str] | None
    """The cells that count as missing, in place of the usual ones."""

    def without_unit(self, unit: str) -> Spelling:
        """For amounts such as `-$5`, `(5 €)` and `5%`: the same cells as plain numbers."""
        number = r"([.,]?\d(?:[\d.,'\u2019 ]*\d)?)"
        mark = f"(?:{re.escape(unit)})?"
        cell = sql.regexp_replace(self._ascii, r"^\((.*)\)$", "-$1")
        plain = sql.regexp_replace(cell, f"^([+-]?) ?{mark} ?([+-]?){number} ?{mark}$", "$1$2$3")
        if unit == "%":
            # Dividing by 100 would round twice.
            plain = sql.when(cell.contains("%"), sql.concat(plain, sql.lit("e-2"))).otherwise(plain)
        return replace(self, cell=plain)

    @property
    def text(self) -> Column:
        markers = USUAL_MARKERS if self.markers is None else self.markers
        return sql.when(~self.cell.isin("", *markers), self.cell)

    @property
    def is_gap(self) -> Column:
        cell = sql.trim(self.cell)
        return cell.rlike(GAP) if self.markers is None else cell.isin("", *self.markers)

    @property
    def _ascii(self) -> Column:
        return sql.trim(sql.translate(self.cell, *TYPOGRAPHIC))

    @property
    def is_number(self) -> Column:
        return self._ascii.rlike(f"{NUMBER[self.decimal]}|{GROUPED[self.decimal]}")

    @property
    def number(self) -> Column:
        """Only for cells that are all numbers or gaps: it does not mind how digits are grouped."""
        plain = sql.translate(self._ascii, self.decimal + GROUP_MARKS[self.decimal], ".")
        number = sql.nanvl(plain.cast("double"), sql.lit(None))
        # A marker such as -999 hides that number, however it is spelt.
        markers = [marker.replace(",", ".") for marker in self.markers or []]
        hidden = [float(marker) for marker in markers if re.match(NUMBER["."], marker)]
        return sql.when(~number.isin(hidden), number) if hidden else number

    @property
    def truth(self) -> Column:
        word = sql.lower(sql.trim(self.cell))
        return sql.when(word.isin("true", "yes", "1"), True).when(
            word.isin("false", "no", "0"), False
        )

    @property
    def kind(self) -> Column:
        """What a cell says of its column's type. One of a digit or `01` stands for itself."""
        cell = sql.trim(self.cell)
        whole = (
            sql.when(cell.rlike(r"^0?\d$"), cell)
            .when(cell.rlike(r"^\+?0\d\d"), "code")
            .when(sql.abs(cell.cast("double")) > LARGEST_EXACT, "long")
            .otherwise("whole")
        )
        return (
            sql.when(self.text.isNull(), "missing")
            .when(cell.rlike(r"^[+-]?\d+$"), whole)
            .when(self.is_gap, "gap")
            .when(self.is_number, "fraction")
            .when(sql.lower(cell).isin("true", "false"), "truth")
            .when(cell.contains("\ufffd"), "garbled")
            .otherwise("word")
        )


WORDS = {"word", "garbled", "truth"}
GAPS = {"missing", "gap"}


def type_of(kinds: set[str]) -> str:
    """The type of a column whose cells are of these kinds."""
    values = kinds - GAPS
    if values == {"truth"}:
        return "boolean"
    if not values:
        return "text" if "gap" in kinds else "number"
    # As numbers, `007`, `01` beside `1`, and ids beyond 2^53 would lose what tells them apart.
    has_twins = any({f"0{digit}", f"{digit}"} <= kinds for digit in range(10))
    has_ids = "long" in kinds and "fraction" not in kinds
    return "text" if values & WORDS or "code" in kinds or has_twins or has_ids else "number"
