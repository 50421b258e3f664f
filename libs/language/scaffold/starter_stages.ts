import type { Table } from "@perspec/table";
import type { ColumnUse } from "./columns/column_use.ts";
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

function columnNames(uses: readonly ColumnUse[]): string[] {
  return uses.map(({ name }) => name);
}

function stage(comment: string, name: string, options: Record<string, unknown>): string[] {
  return [...comment ? commentLines(comment, "  ") : [], ...stageLines(name, options)];
}

/** A stage on these columns, or nothing if there are none. */
function stageOn(
  uses: readonly ColumnUse[],
  comment: string,
  name: string,
  options: Record<string, unknown> = {},
): string[] {
  return uses.length > 0 ? stage(comment, name, { columns: columnNames(uses), ...options }) : [];
}

function dropLines(context: StarterContext): string[] {
  const uses = ofKind(context, "leftOut");
  return [
    ...uses.flatMap(({ name, reason }) => commentLines(`${toYaml(name)}: ${reason}.`, "  ")),
    ...stageOn(uses, "", "drop"),
  ];
}

function dateLines(context: StarterContext): string[] {
  const uses = ofKind(context, "date");
  const expansions = uses.flatMap(
    ({ name, date: { format, alternative, hasClock, firstYear } }) => {
      // Where test rows are always later, the model would meet only days that it has not seen.
      const trend = context.time?.column === name ? [] : ["epochDay"];
      const parts = [...trend, "month", "dayOfMonth", "dayOfWeek", ...hasClock ? ["hour"] : []]
        .filter((part) => !context.table.has(`${name}_${part}`));
      const doubt = alternative
        ? ` The data does not show whether its format is ${alternative}.`
        : "";
      const century = firstYear
        ? ` Its two-digit years are taken to lie from ${firstYear} to ${firstYear + 99}.`
        : "";
      const options = { column: name, parts, format, firstYear };
      return parts.length > 0
        ? stage(`Turn a date into numbers.${doubt}${century}`, "dateParts", options)
        : [];
    },
  );
  return [...expansions, ...stageOn(uses, "", "drop")];
}

function numeralLines(context: StarterContext): string[] {
  return ofKind(context, "numeralText").flatMap(({ name }) =>
    stage(
      "A few cells make these numbers text. Take those as missing.",
      "derive",
      { as: name, expr: `CAST(${sqlName(name)} AS DOUBLE)` },
    )
  );
}

function imputeLines(context: StarterContext): string[] {
  const { table, time } = context;
  const infinite = ofKind(context, "number").some((use) => use.hasInfinity) || undefined;
  const hasGaps = (use: ColumnUse): boolean =>
    use.present < table.rows || use.kind === "numeralText" ||
    (use.kind === "number" && use.hasInfinity);
  // The first window of a split by time is a sixth of the rows.
  const isScarce = ({ present }: ColumnUse): boolean =>
    present < table.rows &&
    (present < MIN_VALUES_TO_LEARN || (time !== undefined && present < 0.85 * table.rows));
  const isMarked = (use: ColumnUse): boolean => hasGaps(use) && !table.has(`${use.name}_missing`);
  const [numbers, booleans] = [
    ofKind(context, "number", "numeralText"),
    ofKind(context, "boolean"),
  ];
  const marked = numbers.filter(isMarked);
  const hasNumbers = numbers.length + ofKind(context, "date").length > 0;
  return [
    ...stageOn(
      marked.filter((use) => !isScarce(use)),
      "Fill gaps, and add a column that says where they were.",
      "impute",
      { strategy: "median", indicator: true, infinite },
    ),
    ...stageOn(
      marked.filter(isScarce),
      "These have too few values to learn a fill from. Add a column that says where the gaps were.",
      "impute",
      { value: 0, indicator: true, infinite },
    ),
    ...stageOn(booleans.filter(isMarked), "Fill gaps in booleans, and mark them.", "impute", {
      value: false,
      indicator: true,
    }),
    ...stageOn(booleans.filter((use) => !isMarked(use)), "New rows may lack a boolean.", "impute", {
      strategy: "mode",
    }),
    ...hasNumbers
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
    ...numeralLines(context),
    ...encodingLines(context),
    ...imputeLines(context),
    ...assembleLines(context),
  ];
}
