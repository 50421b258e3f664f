import { type Problem, quoted, suggestName, UserError } from "@perspec/diagnostics";
import type { ReadContext } from "@perspec/plugin";
import { type ColumnRule, typedFields } from "../columns/column_rule.ts";
import type { CsvOptions } from "./options.ts";

function unknownNames(
  option: string,
  given: Iterable<string>,
  names: readonly string[],
): Problem[] {
  return [...given].filter((name) => !names.includes(name)).map((name) => ({
    code: "unknown-column",
    data: { column: name },
    message: `There is no column ${quoted(name)}`,
    hint: suggestName(name, names),
    option: [option, name],
  }));
}

/** What the options, or else the training data, say of each column. */
export function rulesFor(
  names: readonly string[],
  options: CsvOptions,
  { like, asText = [] }: ReadContext,
): ColumnRule[] {
  const types = new Map(Object.entries(options.types ?? {}));
  const everywhere = Array.isArray(options.missing) ? options.missing : undefined;
  const markers = new Map(
    Object.entries(Array.isArray(options.missing) ? {} : options.missing ?? {}),
  );
  const problems = [
    ...unknownNames("types", types.keys(), names),
    ...unknownNames("missing", markers.keys(), names),
  ];
  // Rows to score may lack columns that the training data had.
  if (problems.length > 0 && !like) throw new UserError(problems);
  const fields = typedFields(like);
  const known = new Set(like?.map(({ name }) => name));
  return names.map((name) => {
    const field = fields.get(name);
    const trained = field?.type === "vector" ? undefined : field?.type;
    const given = (markers.get(name) ?? everywhere)?.map(String);
    return {
      name,
      type: trained ?? types.get(name) ?? (asText.includes(name) ? "text" : undefined),
      trained: trained && (field?.reading ?? {}),
      extra: like && !known.has(name),
      markers: given ?? (types.get(name) === "text" ? [""] : field?.missingMarkers),
    };
  });
}
