import { counted, grouped, quoted, type Warning } from "@perspec/diagnostics";
import { type Column, type Table, textsOf } from "@perspec/table";
import type { ModelInput } from "./trained_model.ts";

/** More texts than this are not categories, or too many to keep twice. */
const MAX_TEXTS = 1000;

/** The categories of a text column, by which new rows can be told from unfamiliar ones. */
export function knownTexts(column: Column): readonly string[] | undefined {
  const isFew = column.type === "text" && column.dictionary.length <= MAX_TEXTS;
  return isFew ? textsOf(column.dictionary) : undefined;
}

/** How many rows have an unfamiliar text in one column, and the first such text. */
export interface Unseen {
  readonly name: string;
  readonly example: string;
  rows: number;
}

export function unseenWarning({ name, rows, example }: Unseen, allRows: number): Warning {
  return {
    code: "unseen-categories",
    message: `In ${grouped(rows)} of ${counted(allRows, "row")} to score, ${quoted(name)} has ` +
      `a value that the training data lacks, such as ${quoted(example)}. If it is a known ` +
      "category, spell it as the training data does.",
  };
}

/**
 * Counts the rows whose text the training data never had. A stage that keeps such rows says
 * nothing of them, though often they are known categories in another spelling.
 */
export class UnseenTexts {
  private readonly known: ReadonlyMap<string, ReadonlySet<string>>;
  private readonly found = new Map<string, Unseen>();
  private rows = 0;

  constructor(inputs: readonly Pick<ModelInput, "name" | "texts">[]) {
    this.known = new Map(
      inputs.flatMap(({ name, texts }) => texts ? [[name, new Set(texts)]] : []),
    );
  }

  add(table: Table): this {
    this.rows += table.rows;
    for (const [name, known] of this.known) {
      const column = table.has(name) ? table.column(name) : undefined;
      if (column?.type !== "text") continue;
      const texts = textsOf(column.dictionary);
      const isNew = texts.map((text) => !known.has(text));
      for (const code of isNew.includes(true) ? column.codes : []) {
        if (!isNew[code]) continue;
        if (!this.found.has(name)) this.found.set(name, { name, rows: 0, example: texts[code] });
        this.found.get(name)!.rows++;
      }
    }
    return this;
  }

  get warnings(): Warning[] {
    return Array.from(this.found.values(), (unseen) => unseenWarning(unseen, this.rows));
  }
}
