import { grouped, listed, quoted, suggestName, UserError } from "@perspec/diagnostics";
import type { TrainedModel } from "@perspec/runtime";
import type { ColumnType } from "@perspec/table";
import { refusal, type SavedStage } from "./saved_stage.ts";

/** What a raw column was in Spark. A saved model does not record that. */
const SPARK_COLUMN_TYPES = ["integer", "number", "text", "boolean", "vector"] as const;
type SparkColumnType = typeof SPARK_COLUMN_TYPES[number];

interface Column {
  readonly name: string;
  type: SparkColumnType;
  /** Nothing but the lack of a better guess speaks for its type. */
  isGuess?: boolean;
  width?: number;
  /** For an assembled vector: the columns that it joins. */
  readonly parts?: readonly Column[];
}

/** Reads `COLUMN=TYPE`. The column's name may hold an equals sign too. */
function declarationOf(text: string): [string, SparkColumnType] {
  const type = SPARK_COLUMN_TYPES.find((one) => text.endsWith(`=${one}`));
  if (type) return [text.slice(0, text.lastIndexOf("=")), type];
  throw new UserError({
    message: `--type takes COLUMN=TYPE, not ${quoted(text)}`,
    hint: `The types are ${SPARK_COLUMN_TYPES.join(", ")}.`,
  });
}

function leavesOf(column: Column): Column[] {
  return column.parts?.flatMap(leavesOf) ?? [column];
}

/** Follows columns through a pipeline, and works out the raw ones' types from how they are used. */
export class Columns {
  private readonly raw = new Map<string, Column>();
  private readonly made = new Map<string, Column>();
  private readonly declared: ReadonlyMap<string, SparkColumnType>;

  constructor(declarations: readonly string[]) {
    this.declared = new Map(declarations.map(declarationOf));
  }

  /** A column's type: `likely`, if this is the first that is heard of it. */
  typeOf(name: string, likely: SparkColumnType): SparkColumnType {
    const column = this.find(name, likely);
    column.isGuess = false;
    return column.type;
  }

  /** Whether it is known, and not just likely, what type a column had. */
  isCertain(name: string): boolean {
    return this.made.has(name) || this.declared.has(name);
  }

  make(name: string, type: SparkColumnType, width?: number): void {
    this.made.set(name, { name, type, width });
  }

  assemble(stage: SavedStage, name: string, from: readonly string[]): void {
    const parts = from.map((part) => this.find(part, "number"));
    const text = parts.find(({ type }) => type === "text");
    if (text) {
      const hint = `Say what it was in Spark, with --type ${text.name}=number.`;
      throw refusal(stage, `it takes ${quoted(text.name)}, which seems to be text`, hint);
    }
    this.made.set(name, { name, type: "vector", parts });
  }

  /** Notes that a stage reads vectors of this width. A raw vector among them takes up the rest. */
  needWidth(stage: SavedStage, name: string, width: number): void {
    const leaves = leavesOf(this.find(name, "vector"));
    const found = leaves.reduce((sum, leaf) => sum + (leaf.width ?? 1), 0);
    const unsized = leaves.filter((leaf) => leaf.type === "vector" && leaf.width === undefined);
    if (unsized.length === 0 && found === width) return;
    const open = unsized.length > 0 ? unsized : leaves.filter((leaf) => leaf.isGuess);
    if (open.length === 1 && found <= width) {
      Object.assign(open[0], { type: "vector", width: width - found + 1, isGuess: false });
      return;
    }
    const names = listed(open.map((leaf) => quoted(leaf.name)));
    throw refusal(
      stage,
      `it reads ${grouped(width)} numbers from ${quoted(name)}, but the stages make ${found}`,
      open.length > 1 && unsized.length === 0 && found < width
        ? `One of ${names} must be a vector. Say which, with --type COLUMN=vector.`
        : "At most one raw vector can be assembled, because their widths are not saved.",
    );
  }

  /** The raw columns. Throws if a type was declared for some other. */
  inputs(): TrainedModel["inputs"] {
    for (const name of this.declared.keys()) {
      if (this.raw.has(name)) continue;
      const hint = suggestName(name, [...this.raw.keys()]);
      throw new UserError({ message: `The model reads no column ${quoted(name)}`, hint });
    }
    return [...this.raw.values()].map(({ name, type, width }) => {
      const ours: ColumnType = type === "integer" ? "number" : type;
      return type === "vector" ? { name, type, width } : { name, type: ours };
    });
  }

  private find(name: string, likely: SparkColumnType): Column {
    const known = this.made.get(name) ?? this.raw.get(name);
    if (known) return known;
    const declared = this.declared.get(name);
    const column = { name, type: declared ?? likely, isGuess: declared === undefined };
    this.raw.set(name, column);
    return column;
  }
}
