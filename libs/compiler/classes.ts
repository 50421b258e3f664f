import { grouped, type Label, listed, type Problem, quoted, suggestName } from "@perspec/plugin";
import { compareText, type Field } from "@perspec/table";
import type { Diagnostics } from "./diagnostics.ts";
import type { Draft } from "./draft.ts";
import { isMapping } from "@perspec/dsl";
import type { PlannedLabel } from "./plan.ts";
import { type DataProfile, MOST_CLASSES } from "./profile.ts";
import { unknownColumn } from "./flow/unknown_column.ts";

/** Up to so many distinct fractions may be grades, such as half stars. */
const MOST_GRADES = 20;

/** Numbers ascend. Texts come as Spark's StringIndexer has them: the most frequent first. */
function ordered(counts: DataProfile["labelCounts"]): Label[] {
  return counts.toSorted(([a, countOfA], [b, countOfB]) =>
    typeof a === "string" ? countOfB - countOfA || compareText(a, String(b)) : Number(a) - Number(b)
  ).map(([label]) => label);
}

/** Why a column cannot be the label, if it cannot. */
function flawOf({ name, type }: Field, classes: Label[], rows: number): Problem | undefined {
  const label = `The label ${quoted(name)}`;
  const hint = "Name the column that holds each row's class.";
  if (rows === 0) return { message: "The data has no rows" };
  if (type === "vector") return { message: `${label} holds vectors`, hint };
  if (classes.length === 0) return { message: `${label} is missing in every row`, hint };
  if (classes.length === 1) {
    const message = `${label} has a single class, ${
      quoted(classes[0])
    }, so there is nothing to learn`;
    return { message, hint: "Give rows of at least two classes, or name another column." };
  }
  const count = classes.length > MOST_CLASSES ? `over ${grouped(MOST_CLASSES)}` : classes.length;
  const values = `${count} distinct values, such as ${classes.slice(0, 3).map(quoted).join(", ")}`;
  const rarelyRepeats = classes.length > rows / 2;
  const hasFractions = type === "number" && !classes.every(Number.isInteger);
  if (hasFractions && (classes.length > MOST_GRADES || (rarelyRepeats && classes.length > 5))) {
    return {
      message: `${label} is continuous: it has ${values}`,
      hint: "Perspec predicts classes, not amounts. Group the values, or name another column.",
    };
  }
  if (classes.length > MOST_CLASSES || (rarelyRepeats && classes.length > MOST_GRADES)) {
    return { message: `${label} looks like an id or an amount: it has ${values}`, hint };
  }
  const infinite = classes.find((value) => value === Infinity || value === -Infinity);
  return infinite === undefined ? undefined : { message: `${label} holds ${infinite}`, hint };
}

/** The class that the user means, however YAML typed it: `1` finds the text 1, and `"1"` the number. */
function indexOfClass(classes: readonly Label[], wanted: Label, typed = String(wanted)): number {
  return classes.findIndex((label) => {
    if (typeof label === "string") return label === typed;
    if (typeof label === "boolean") return String(label) === typed.toLowerCase();
    return typed.trim() !== "" && label === Number(typed);
  });
}

/** The label with its classes; undefined if it is refused. */
export function planLabel(
  { label, spec }: Draft,
  { schema, rows, labelCounts }: DataProfile,
  diagnostics: Diagnostics,
): PlannedLabel | undefined {
  if (!label) return undefined;
  const { column, positive: wanted } = label;
  const isGiven = isMapping(spec.value) && spec.value.label !== undefined;
  const at = isGiven ? ["label", "column"] : ["data"];
  const field = schema.find(({ name }) => name === column);
  if (!field) {
    const names = schema.map(({ name }) => name);
    diagnostics.refuse(
      at,
      isGiven ? unknownColumn(column, names) : {
        message: `The experiment names no label, and the data has no column "label"`,
        hint: `Add label: COLUMN, with one of: ${listed(names, 20)}.`,
      },
    );
    return undefined;
  }
  const classes = ordered(labelCounts);
  const flaw = flawOf(field, classes, rows);
  if (flaw) return void diagnostics.refuse(at, flaw);
  const typed = spec.typed(["label", "positive"]);
  const positive = wanted === undefined ? classes.length - 1 : indexOfClass(classes, wanted, typed);
  if (positive < 0) {
    diagnostics.refuse(["label", "positive"], {
      message: `The label ${quoted(column)} has no class ${quoted(typed ?? wanted)}`,
      hint: suggestName(typed ?? String(wanted), classes.map(String)),
    });
  }
  const type = field.type as PlannedLabel["type"];
  return { column, type, classes, positive: Math.max(positive, 0) };
}
