import { nearest, type OptionPath, type Problem, quoted } from "@perspec/diagnostics";
import type { Field, Schema } from "@perspec/table";
import { unknownColumn } from "./unknown_column.ts";

/** How the label got into a column. */
export interface Route {
  /** Where it was last joined with other columns, or else first used: the spot to change. */
  readonly at?: OptionPath;
  readonly steps: readonly { readonly stage: string; readonly column: string }[];
}

/**
 * What is known of the columns at one point of a pipeline. A stage with a mistake leaves doubt, and
 * nothing is said about what is in doubt: so later mistakes are found, but none that merely follow.
 */
export class Columns {
  /** In order. The label is always among them, if the data has it. */
  fields: ReadonlyMap<string, Field>;
  /** The columns that the label went into. */
  readonly routes = new Map<string, Route>();
  /** The stage that removed a column. */
  readonly removedBy = new Map<string, string>();
  /** Columns that may or may not exist, with whatever type. */
  private readonly doubtful = new Set<string>();
  /** Those among them that only a stage with a mistake has spoken of. */
  private readonly rumoured: string[] = [];
  private mayHaveAny = false;

  constructor(schema: Schema, readonly label: string) {
    this.fields = new Map(schema.map((field) => [field.name, field]));
    this.routes.set(label, { steps: [] });
  }

  /** Whether it is known what a selector stands for. */
  get isSettled(): boolean {
    return this.doubtful.size === 0 && !this.mayHaveAny && this.fields.has(this.label);
  }

  doubt(names: Iterable<string>): void {
    for (const name of names) {
      if (!this.fields.has(name) && !this.doubtful.has(name)) this.rumoured.push(name);
      this.doubtful.add(name);
    }
  }

  /** After a stage of which nothing is known: any column may have changed, or come to be. */
  doubtAll(): void {
    this.doubt(this.fields.keys());
    this.mayHaveAny = true;
  }

  /** The field of a column about which there is no doubt. */
  certain(name: string): Field | undefined {
    return this.doubtful.has(name) ? undefined : this.fields.get(name);
  }

  /** What is wrong with using this name, if anything is known to be. */
  objectionTo(name: string): Problem | undefined {
    if (this.fields.has(name) || this.doubtful.has(name) || name === this.label) return undefined;
    const stage = this.removedBy.get(name);
    if (stage !== undefined) {
      return {
        message: `The column ${quoted(name)} is gone by now`,
        hint: `The stage ${stage} removed it. Keep it there, or do not use it here.`,
      };
    }
    const names = [...this.fields.keys()];
    const near = nearest(name, [...names, ...this.rumoured]);
    const mayExist = near === undefined ? this.mayHaveAny : this.rumoured.includes(near);
    return mayExist ? undefined : unknownColumn(name, names);
  }

  /** Notes that a stage made columns from others. `placeOf` finds a source in its options. */
  trace(stage: string, made: Schema, locationOf: (source: string) => OptionPath): void {
    const before = new Map(this.routes);
    for (const { name, from = [] } of made.filter(({ name }) => name !== this.label)) {
      const source = from.find((column) => before.has(column));
      this.routes.delete(name);
      if (source === undefined) continue;
      const { at, steps } = before.get(source)!;
      this.routes.set(name, {
        at: at && from.length === 1 ? at : locationOf(source),
        steps: [...steps, { stage, column: name }],
      });
    }
  }
}
