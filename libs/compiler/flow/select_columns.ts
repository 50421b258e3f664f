import { type OptionPath, type Problem, quoted, type Stage } from "@perspec/plugin";
import type { ColumnType, Field } from "@perspec/table";
import type { DraftCall } from "../draft.ts";
import { either } from "../options/describe.ts";
import { type ColumnOption, columnOptionsOf } from "../options/host_options.ts";
import type { Columns } from "./columns.ts";

/** A stage's options with every selector turned into names. */
export interface Selection {
  readonly options: Readonly<Record<string, unknown>>;
  readonly reads: readonly string[];
  readonly leftOut: readonly string[];
  /** Whether the stage has any option that names columns. */
  readonly namesColumns: boolean;
  /** The option that names the label, if one does. */
  readonly labelAt?: OptionPath;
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

function objection(name: string, rule: ColumnOption, stage: string, columns: Columns) {
  const field = columns.certain(name);
  if (!field || !rule.types || rule.types.includes(field.type)) return columns.objectionTo(name);
  return wrongType(field, rule.types, stage);
}

/** Expands a stage's selectors, and checks the columns that it names. */
export function selectColumns(call: DraftCall<Stage>, plugin: Stage, columns: Columns): Selection {
  const options = { ...call.options };
  const reads = new Set<string>();
  const problems: Problem[] = [];
  const rules = columnOptionsOf(plugin.options);
  let hasSelector = false;
  let labelAt: OptionPath | undefined;
  for (const rule of rules.filter(({ key }) => !call.refused.includes(key))) {
    const given = options[rule.key] ?? rule.default;
    if (typeof given !== "string" && !Array.isArray(given)) continue;
    const isSelector = rule.isList && typeof given === "string" &&
      (Object.hasOwn(SELECTED, given) || given === rule.default);
    const names: string[] = isSelector ? expand(given, columns) : [given].flat().map(String);
    if (isSelector) options[rule.key] = names;
    hasSelector ||= isSelector;
    const seen = new Set<string>();
    for (const [i, name] of names.entries()) {
      const option = Array.isArray(given) ? [rule.key, i] : [rule.key];
      const problem = seen.has(name)
        ? { message: `The column ${quoted(name)} is named twice`, hint: "Keep only one." }
        : objection(name, rule, plugin.name, columns);
      if (problem) problems.push({ ...problem, option });
      if (name === columns.label) labelAt ??= option;
      seen.add(name);
      reads.add(name);
    }
  }
  const leftOut = hasSelector
    ? [...columns.fields.keys()].filter((name) => name !== columns.label && !reads.has(name))
    : [];
  return { options, reads: [...reads], leftOut, namesColumns: rules.length > 0, labelAt, problems };
}
