import { type OptionPath, type Problem, quoted } from "@perspec/diagnostics";
import type { Stage } from "@perspec/plugin";
import type { ColumnType, Field } from "@perspec/table";
import type { DraftCall } from "../draft.ts";
import { either } from "../options/describe.ts";
import { type Form, formsOf, partsOf } from "../options/forms.ts";
import { type ColumnOption, columnOptionsOf } from "../options/host_options.ts";
import type { Columns } from "./columns.ts";

/** A stage's options with every selector turned into names. */
export interface Selection {
  readonly options: Readonly<Record<string, unknown>>;
  /** The columns that it names, each with the option that does. */
  readonly reads: ReadonlyMap<string, OptionPath>;
  /** Whether it has options that are known to name columns. If not, it may use any. */
  readonly declaresColumns: boolean;
  readonly hasSelector: boolean;
  readonly problems: readonly Problem[];
}

const SELECTED: Readonly<Record<string, readonly ColumnType[]>> = {
  numeric: ["number"],
  text: ["text"],
  all: ["number", "text", "boolean", "vector"],
};

const CONTENTS: Readonly<Record<ColumnType, string>> = {
  number: "numbers",
  text: "text",
  boolean: "truth values",
  vector: "vectors",
};

/** The problem with a column of a type that a plugin cannot take. */
export function wrongType(field: Field, types: readonly ColumnType[], taker: string): Problem {
  const { name, type, notNumber } = field;
  const wanted = either(types.map((one) => CONTENTS[one]));
  const message = `The column ${quoted(name)} holds ${
    CONTENTS[type]
  }, but ${taker} takes ${wanted}`;
  if (notNumber && types.includes("number")) {
    return {
      message: `${message}: ${quoted(notNumber.text)} is not a number`,
      hint: "Correct the cell, or list its text under data.missing.",
      cell: { row: notNumber.row, column: name },
    };
  }
  if (type === "text") return { message, hint: "Encode it first, with oneHot or index." };
  const needsVector = types.length === 1 && types[0] === "vector";
  return { message, hint: needsVector ? "Make a vector first, with assemble." : undefined };
}

function expand(selector: string, { fields, label }: Columns): string[] {
  if (selector === "every") return [...fields.keys()];
  return [...fields.values()]
    .filter(({ name, type, empty }) =>
      name !== label && !empty && SELECTED[selector].includes(type)
    )
    .map(({ name }) => name);
}

function objection(
  name: string,
  rule: ColumnOption,
  stage: string,
  columns: Columns,
): Problem | undefined {
  const field = columns.certain(name);
  if (field && rule.types && !rule.types.includes(field.type)) {
    return wrongType(field, rule.types, stage);
  }
  const problem = columns.objectionTo(name);
  if (!problem || name !== rule.default || columns.removedBy.has(name)) return problem;
  const hint = `${stage} reads it by default. Assemble it first, or name another as ${rule.key}.`;
  return { ...problem, hint };
}

/** Columns that are named by other options, such as `target: y`. `as` names what is made. */
function incidentalReads(
  options: Selection["options"],
  { options: { shape } }: Stage,
  columns: Columns,
): [string, OptionPath][] {
  const isText = (forms: Form[]): boolean => forms.some(({ type }) => type === "string");
  return Object.keys(shape).filter((key) => key !== "as").flatMap((key) => {
    const forms = formsOf(shape[key]);
    if (!isText(forms) && !isText(partsOf(forms, 0).flatMap(formsOf))) return [];
    return [options[key]].flat()
      .filter((name): name is string => typeof name === "string" && columns.fields.has(name))
      .map((name): [string, OptionPath] => [name, [key]]);
  });
}

/** Expands a stage's selectors, and checks the columns that it names. */
export function selectColumns(call: DraftCall<Stage>, stage: Stage, columns: Columns): Selection {
  const options = { ...call.options };
  const reads = new Map<string, OptionPath>();
  const problems: Problem[] = [];
  const rules = columnOptionsOf(stage.options);
  let hasSelector = false;
  for (const rule of rules) {
    const given = options[rule.key] ?? (call.refused.includes(rule.key) ? undefined : rule.default);
    if (typeof given !== "string" && !Array.isArray(given)) continue;
    const isSelector = rule.isList && typeof given === "string" &&
      (Object.hasOwn(SELECTED, given) || given === rule.default);
    const names: string[] = isSelector ? expand(given, columns) : [given].flat().map(String);
    if (isSelector) options[rule.key] = names;
    hasSelector ||= isSelector;
    for (const [i, name] of names.entries()) {
      const option = Array.isArray(given) ? [rule.key, i] : [rule.key];
      const problem = reads.get(name)?.[0] === rule.key
        ? { message: `The column ${quoted(name)} is named twice`, hint: "Keep only one." }
        : objection(name, rule, stage.name, columns);
      if (problem && (!isSelector || columns.isSettled)) problems.push({ ...problem, option });
      reads.set(name, option);
    }
  }
  for (const [name, option] of incidentalReads(options, stage, columns)) {
    if (!reads.has(name)) reads.set(name, option);
  }
  return { options, reads, declaresColumns: rules.length > 0, hasSelector, problems };
}
