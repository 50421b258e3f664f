/** Decides which decimal mark a column of numbers is read with. */
import { quoted, UserError } from "@perspec/diagnostics";
import { usesPoint } from "../cells/amounts.ts";
import { cellMismatch, trainingDecides } from "../cells/numbers.ts";
import type { DecimalMark } from "../cells/spelling.ts";
import type { UntypedColumn } from "./untyped_column.ts";

type Ambiguity = NonNullable<ReturnType<UntypedColumn["ambiguity"]>>;

/** The mark that files with a delimiter usually have. */
const USUAL_MARK: Readonly<Record<string, DecimalMark>> = { ",": ".", ";": "," };

/** The training data's mark, unless this file's delimiter suggests the other. */
function trainedMark(
  { rule, context: { delimiter, reading } }: UntypedColumn,
  { text, location }: Ambiguity,
): DecimalMark | undefined {
  const trained = rule.trained ?? { decimal: reading?.decimal };
  if (!trained.decimal) return undefined;
  const agrees = delimiter !== undefined &&
    (delimiter === reading?.delimiter || USUAL_MARK[delimiter] === trained.decimal);
  if (agrees || trainingDecides(text, trained)) return trained.decimal;
  if (!rule.trained) return undefined;
  throw new UserError({ ...cellMismatch(rule.name, "number", text, trained), location });
}

/** The mark to assume where nothing shows one; undefined leaves the column as text. */
function assumedMark(untyped: UntypedColumn, ambiguity: Ambiguity): DecimalMark | undefined {
  const { rule, context, quantity: { unit } } = untyped;
  const { text, point, comma, location } = ambiguity;
  const isMoney = !!unit && unit !== "%";
  if (isMoney && usesPoint(unit) && (text.includes(",") || context.delimiter === ",")) return ".";
  // Money seldom has three decimals.
  const mark = isMoney && text.includes(".") && context.delimiter !== "," ? "," : ".";
  const data = { column: rule.name, text, point, comma };
  const message = `${quoted(text)} in column ${quoted(rule.name)} is ambiguous: ` +
    `it may be ${point} or ${comma}`;
  const hint = `Set decimal: "." for ${point}, or decimal: "," for ${comma}.`;
  if (unit === undefined && text.includes(",") && context.delimiter !== ",") {
    throw new UserError({ code: "ambiguous-number", data, message, hint, location });
  }
  context.notices.add({
    code: "ambiguous-number",
    data,
    message: `${message}, and is read as ${mark === "." ? point : comma}. ${hint}`,
    location,
  });
  return mark;
}

function decide(untyped: UntypedColumn, fileMark?: DecimalMark): DecimalMark | undefined {
  const { rule, context } = untyped;
  const shown = context.decimal ?? untyped.mark;
  if (shown) return shown;
  // A column that differed from the rest of the training data may do so here too.
  const differed = fileMark === context.reading?.decimal ? rule.trained?.decimal : undefined;
  const known = context.earlierMarks?.get(rule.name) ?? (fileMark && (differed ?? fileMark));
  if (known) return known;
  const ambiguity = untyped.ambiguity();
  if (!ambiguity) {
    // Where neither fits, the error is shown at the cell that the better of them fails at.
    const [point, comma] = [untyped.numbers("."), untyped.numbers(",")];
    return typeof point === "number" && typeof comma === "number" && comma > point ? "," : ".";
  }
  if (rule.extra) return undefined;
  return trainedMark(untyped, ambiguity) ?? assumedMark(untyped, ambiguity);
}

/** Batches that are already scored cannot be read again, so a later one must not contradict them. */
function checkAgainstEarlier(untyped: UntypedColumn, mark: DecimalMark): void {
  const { rule: { name, trained }, context: { earlierMarks, locate }, column } = untyped;
  if (!earlierMarks || !trained || !(untyped.mark || untyped.ambiguity())) return;
  const earlier = earlierMarks.get(name) ?? mark;
  earlierMarks.set(name, mark);
  const code = untyped.numbers(earlier);
  if (earlier === mark || typeof code !== "number") return;
  const text = column.dictionary.at(code);
  throw new UserError({
    code: "decimal-conflict",
    data: { column: name, text },
    message: `${quoted(text)} in column ${quoted(name)} has the decimal mark "${mark}", but the ` +
      `rows before it were read with "${earlier}"`,
    hint: `Set decimal: "${mark}" if that holds for the whole file; else correct the cell.`,
    location: locate((column.codes as Int32Array).indexOf(code), name),
  });
}

/**
 * In order: the option, the column's own cells, earlier batches, the other columns, the training
 * data, and last an assumption that is reported. Undefined leaves the column as text.
 */
export function chooseMark(
  untyped: UntypedColumn,
  fileMark?: DecimalMark,
): DecimalMark | undefined {
  const { rule: { name }, context } = untyped;
  const mark = decide(untyped, fileMark);
  if (!mark) return undefined;
  if (!context.decimal) checkAgainstEarlier(untyped, mark);
  if (fileMark && mark !== fileMark && untyped.mark) {
    context.notices.add({
      code: "mixed-decimals",
      data: { column: name, decimal: mark },
      message: `Column ${quoted(name)} is read with the decimal mark "${mark}", but others with ` +
        `"${fileMark}". If that is wrong, set decimal or types.`,
    });
  }
  return mark;
}
