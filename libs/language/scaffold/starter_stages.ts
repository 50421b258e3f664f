import type { Table } from "@perspec/table";
import type { ColumnUse } from "./columns/column_use.ts";
import { dateDoubts, quantityDoubts } from "./columns/notes.ts";
import { listUnitNames, PAIR_MARK } from "./columns/quantity.ts";
import { commentLines, sqlName, stageLines, toYaml } from "./yaml_text.ts";

/** With fewer values than this, some run's training rows may hold none to learn a fill from. */
const MIN_VALUES_TO_LEARN = 30;

/** What the stages are written for. */
export interface StarterContext {
  /** The labelled rows. */
  readonly table: Table;
  readonly uses: readonly ColumnUse[];
  /** The name of the vector that the model reads. */
  readonly features: string;
  /** Present if the split is by time. */
  readonly time?: { readonly column?: string };
}

type UseOfKind<Kind> = ColumnUse & { readonly kind: Kind };

function ofKind<Kind extends ColumnUse["kind"]>(
  { uses }: StarterContext,
  ...kinds: Kind[]
): UseOfKind<Kind>[] {
  return uses.filter((use): use is UseOfKind<Kind> => kinds.includes(use.kind as Kind));
}

function stage(comment: string, name: string, options: Record<string, unknown>): string[] {
  return [...comment ? commentLines(comment, "  ") : [], ...stageLines(name, options)];
}

/** A stage on these columns, or nothing if there are none. */
function stageOn(
  uses: readonly { readonly name: string }[],
  comment: string,
  name: string,
  options: Record<string, unknown> = {},
): string[] {
  const columns = uses.map((use) => use.name);
  return columns.length > 0 ? stage(comment, name, { columns, ...options }) : [];
}

function dropLines(context: StarterContext): string[] {
  const uses = ofKind(context, "leftOut");
  return [
    ...uses.flatMap(({ name, reason }) => commentLines(`${toYaml(name)}: ${reason}.`, "  ")),
    ...stageOn(uses, "", "drop"),
  ];
}

/** The parts of a date that become features. A name that the data has is not taken. */
function chooseParts({ name, date }: UseOfKind<"date">, { table, time }: StarterContext): string[] {
  const { order } = date.spelling;
  // Where test rows are always later, the model would meet only days that it has not seen.
  const trend = time?.column === name ? [] : ["epochDay"];
  const ofDay = order === "none"
    ? []
    : order === "dm"
    ? ["dayOfYear", "month", "dayOfMonth"]
    : [...trend, "month", ...date.precision === "month" ? [] : ["dayOfMonth", "dayOfWeek"]];
  const ofClock =
    { month: [], day: [], hour: ["hour"], minute: ["hour", "minuteOfDay"] }[date.precision];
  return [...ofDay, ...ofClock].filter((part) => !table.has(`${name}_${part}`));
}

function dateLines(context: StarterContext): string[] {
  const uses = ofKind(context, "date");
  const expansions = uses.flatMap((use) => {
    const { spelling: { order, ...spelling }, precision, isUtc } = use.date;
    const { firstYear } = spelling;
    const parts = chooseParts(use, context);
    const comment = [
      `Turn a ${order === "none" ? "time of day" : "date"} into numbers.`,
      ...dateDoubts(use.date),
      ...firstYear
        ? [`Two-digit years are taken to lie from ${firstYear} to ${firstYear + 99}.`]
        : [],
    ];
    const hasClock = precision === "hour" || precision === "minute";
    const localTime = (hasClock && !isUtc) || undefined;
    const options = { column: use.name, parts, dateOrder: order, localTime, ...spelling };
    return parts.length > 0 ? stage(comment.join(" "), "dateParts", options) : [];
  });
  return [...expansions, ...stageOn(uses, "", "drop")];
}

/** The columns that a quantity becomes, if its numbers cannot be added up. */
function splitNames({ name, quantity: { units } }: UseOfKind<"quantity">, table: Table): string[] {
  if (!Array.isArray(units) || units.length === 1) return [];
  const isPair = units.some((unit) => PAIR_MARK.test(unit));
  return units.map((unit, i) => {
    let made = `${name}_${isPair ? i + 1 : unit || "number"}`;
    while (table.has(made)) made += "_";
    return made;
  });
}

function quantityLines(context: StarterContext): string[] {
  return ofKind(context, "quantity").flatMap((use) => {
    const { name, quantity } = use;
    const hasUnit = listUnitNames(quantity).some(Boolean);
    const names = splitNames(use, context.table);
    const comment = [
      hasUnit ? "Read the numbers without their unit." : "Read these texts as numbers.",
      ...quantity.hasBadCells ? ["The cells that are no such number become missing."] : [],
      ...quantityDoubts(quantity),
    ];
    const options = {
      column: name,
      units: hasUnit ? quantity.units : undefined,
      decimal: quantity.decimal === "," ? "," : undefined,
      as: names.length > 0 ? names : undefined,
    };
    return [
      ...stage(comment.join(" "), "parseNumber", options),
      ...stageOn(names.length > 0 ? [use] : [], "", "drop"),
    ];
  });
}

function emailLines(context: StarterContext): string[] {
  return ofKind(context, "fewCategories", "manyCategories").filter((use) => use.isEmail)
    .flatMap(({ name }) =>
      stage("An address names one person, but its domain is a category.", "derive", {
        as: name,
        expr: `lower(substring_index(${sqlName(name)}, '@', -1))`,
      })
    );
}

/** A column of numbers, once the texts are read. */
interface NumberFeature {
  readonly name: string;
  /** At most so many rows have a value. */
  readonly present: number;
  /** Its gaps get a column of their own. */
  readonly isMarked: boolean;
}

function listNumbers(context: StarterContext): NumberFeature[] {
  const { table } = context;
  const feature = (name: string, present: number, hasGaps: boolean): NumberFeature => (
    { name, present, isMarked: hasGaps && !table.has(`${name}_missing`) }
  );
  return context.uses.flatMap((use) => {
    const { name, present } = use;
    const hasGaps = present < table.rows;
    if (use.kind === "number") return feature(name, present, hasGaps || use.hasInfinity);
    if (use.kind === "date") {
      // The parts share their gaps.
      return chooseParts(use, context)
        .map((part, i) =>
          feature(`${name}_${part}`, present, i === 0 && (hasGaps || use.date.hasBadCells))
        );
    }
    if (use.kind !== "quantity") return [];
    const names = splitNames(use, table);
    // Some of the units may be rare.
    return names.length > 0
      ? names.map((made) => feature(made, 0, true))
      : feature(name, present, hasGaps || use.quantity.hasBadCells);
  });
}

function imputeLines(context: StarterContext): string[] {
  const { table, time } = context;
  const infinite = ofKind(context, "number").some((use) => use.hasInfinity) || undefined;
  // The first window of a split by time is a sixth of the rows.
  const isScarce = ({ present }: NumberFeature): boolean =>
    present < table.rows &&
    (present < MIN_VALUES_TO_LEARN || (time !== undefined && present < 0.85 * table.rows));
  const numbers = listNumbers(context);
  const booleans = ofKind(context, "boolean");
  const hasGaps = ({ name, present }: ColumnUse): boolean =>
    present < table.rows && !table.has(`${name}_missing`);
  return [
    ...stageOn(
      numbers.filter((one) => one.isMarked && !isScarce(one)),
      "Fill gaps, and add a column that says where they were.",
      "impute",
      { strategy: "median", indicator: true, infinite },
    ),
    ...stageOn(
      numbers.filter((one) => one.isMarked && isScarce(one)),
      "These may have too few values to learn a fill from. Add a column that says where the gaps were.",
      "impute",
      { value: 0, indicator: true, infinite },
    ),
    ...stageOn(numbers.filter((one) => !one.isMarked && isScarce(one)), "", "impute", { value: 0 }),
    ...stageOn(booleans.filter(hasGaps), "Fill gaps in booleans, and mark them.", "impute", {
      value: false,
      indicator: true,
    }),
    ...stageOn(booleans.filter((use) => !hasGaps(use)), "New rows may lack a boolean.", "impute", {
      strategy: "mode",
    }),
    ...numbers.length > 0
      ? stage("New rows may lack any number.", "impute", {
        columns: "numeric",
        strategy: "median",
        infinite,
      })
      : [],
  ];
}

function encodingLines(context: StarterContext): string[] {
  return [
    ...ofKind(context, "freeText").flatMap(({ name, options }) =>
      stage("Count the words of free text.", "bagOfWords", { column: name, ...options })
    ),
    ...stageOn(
      ofKind(context, "manyCategories"),
      "Replace each of many categories by how its training rows are labelled.",
      "targetEncode",
      { smoothing: 10 },
    ),
    ...ofKind(context, "fewCategories").length > 0
      ? stage("Give each category a slot. A missing or unseen one becomes all zeros.", "oneHot", {
        columns: "text",
        handleInvalid: "keep",
      })
      : [],
  ];
}

function assembleLines({ uses, features }: StarterContext): string[] {
  const kept = uses.filter(({ kind }) => kind !== "leftOut");
  if (kept.length === 1 && kept[0].name === features && kept[0].kind === "vector") return [];
  return stage(
    "Join every column but the label into the vector that the model reads.",
    "assemble",
    {
      columns: "all",
      as: features === "features" ? undefined : features,
    },
  );
}

/** The lines under `stages`, which lead to the vector that the model reads. */
export function starterStages(context: StarterContext): string[] {
  const gappyVectors = ofKind(context, "vector").filter((use) => use.present < context.table.rows);
  return [
    ...dropLines(context),
    ...stageOn(gappyVectors, "Leave out rows with a gap in a vector.", "dropMissing"),
    ...dateLines(context),
    ...quantityLines(context),
    ...emailLines(context),
    ...encodingLines(context),
    ...imputeLines(context),
    ...assembleLines(context),
  ];
}
