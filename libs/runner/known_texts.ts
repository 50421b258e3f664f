import { type Column, textsOf } from "@perspec/table";

/** More texts than this are not categories, or too many to keep twice. */
const MOST_TEXTS = 1000;

/** The categories of a text column, by which new rows can be told from unfamiliar ones. */
export function knownTexts(column: Column): readonly string[] | undefined {
  const isFew = column.type === "text" && column.dictionary.length <= MOST_TEXTS;
  return isFew ? textsOf(column.dictionary) : undefined;
}
