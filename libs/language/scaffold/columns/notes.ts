/** What `init` says of a column: in its notes, and in the comments of the experiment. */
import type { Calendar, FieldOrder } from "@perspec/dates";
import { defineNote, listed, type Note, quoted } from "@perspec/diagnostics";
import type { ColumnUse } from "./column_use.ts";
import type { DateFormat } from "./date_format.ts";
import { listUnitNames, type Quantity } from "./quantity.ts";
import { QUALIFIER } from "./unit_families.ts";

const columnLeftOut = defineNote<{ column: string; reason: string }>(
  "column-left-out",
  ({ column, reason }) => `Left out ${quoted(column)}: ${reason}.`,
);

const columnAssumption = defineNote<{ column: string; assumption: string }>(
  "column-assumption",
  ({ column, assumption }) => `Column ${quoted(column)}: ${assumption}`,
);

const ORDER_WORDS: Partial<Record<FieldOrder, string>> = {
  dmy: "day first",
  mdy: "month first",
  ymd: "year first",
  my: "as months and years",
  dm: "as days and months",
};

const CALENDAR_WORDS: Record<Calendar, string> = {
  buddhist: "Thailand's Buddhist calendar",
  persian: "Iran's solar calendar",
};

const EVIDENCE_WORDS = {
  sorted: "only that puts the rows in order",
  regular: "that spreads them more evenly",
  usual: "another column's dates are",
  separator: "dates with this separator mostly are",
};

/** A sentence for each guess about a column's dates. */
export function dateDoubts({ spelling, alternatives, evidence }: DateFormat): string[] {
  const others = alternatives.map((order) => `dateOrder: ${order}`).join(" or ");
  return [
    ...spelling.calendar
      ? [`The years are taken to be those of ${CALENDAR_WORDS[spelling.calendar]}.`]
      : [],
    ...alternatives.length === 0 ? [] : [
      `The dates can be read in more than one order. They are read ${
        ORDER_WORDS[spelling.order]
      }, ` +
      `because ${EVIDENCE_WORDS[evidence!]}. If that is wrong, set ${others}.`,
    ],
  ];
}

function wordUnits(quantity: Quantity): string[] {
  const { units } = quantity;
  const names = listUnitNames(quantity).filter((unit) => !QUALIFIER.test(unit));
  if (names.length <= 1) return [];
  const word = (unit: string): string => unit ? quoted(unit) : "none";
  if (quantity.isCompound) return ["A text has several numbers, so each gets a column of its own."];
  if (Array.isArray(units)) {
    return [`The units differ (${listed(names.map(word))}), so each gets a column of its own.`];
  }
  const base = names.find((unit) => unit && units[unit] === 1);
  const target = base ? `as ${quoted(base)}` : "as plain numbers";
  return names.every((unit) => units[unit] === 1)
    ? names.includes("") ? [`A number without a unit is taken ${target}.`] : []
    : [`The units differ (${listed(names.map(word))}), so all are converted and read ${target}.`];
}

/** A sentence for each guess about a column's numbers and units. */
export function quantityDoubts(quantity: Quantity): string[] {
  const { doubtful, decimal } = quantity;
  const other = quoted(decimal === "." ? "," : ".");
  const sign = listUnitNames(quantity).map((unit) => QUALIFIER.exec(unit)?.[0]).find(Boolean);
  return [
    ...wordUnits(quantity),
    ...sign ? [`A number after ${quoted(sign)} is taken as it stands.`] : [],
    ...doubtful === undefined ? [] : [
      `No cell shows the decimal mark, so ${quoted(doubtful)} is read with ${quoted(decimal)}. ` +
      `If that is wrong, set decimal: ${other} in parseNumber.`,
    ],
  ];
}

export function columnNotes(use: ColumnUse): Note[] {
  const column = use.name;
  if (use.kind === "leftOut") return [columnLeftOut({ column, reason: use.reason })];
  const doubts = use.kind === "date"
    ? dateDoubts(use.date)
    : use.kind === "quantity"
    ? quantityDoubts(use.quantity)
    : [];
  return doubts.length > 0 ? [columnAssumption({ column, assumption: doubts.join(" ") })] : [];
}
