import { nearest, type OptionPath, type Problem, quoted } from "@perspec/plugin";
import type { Field, Schema } from "@perspec/table";
import { unknownColumn } from "./unknown_column.ts";

/** How the label got into a column. */
export interface Route {
  /** Where the first stage on the way names the label. */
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
  /** Columns that may or may not exist, with whatever type. */
  readonly doubtful = new Set<string>();
  /** The stage that removed a column. */
  readonly removedBy = new Map<string, string>();
  /** A stage of which nothing is known may have made any column. */
  mayHaveAny = false;

  constructor(schema: Schema, readonly label: string) {
    this.fields = new Map(schema.map((field) => [field.name, field]));
    this.routes.set(label, { steps: [] });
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
    if (this.mayHaveAny && nearest(name, names) === undefined) return undefined;
    return unknownColumn(name, names);
  }

  /** The field of a column about which there is no doubt. */
  certain(name: string): Field | undefined {
    return this.doubtful.has(name) ? undefined : this.fields.get(name);
  }

  /** Notes that a stage made columns, each from its sources. `labelAt` is where it names the label. */
  trace(stage: string, made: readonly Pick<Field, "name" | "from">[], labelAt: OptionPath): void {
    const before = new Map(this.routes);
    for (const { name, from = [] } of made) {
      const route = before.get(from.find((source) => before.has(source))!);
      if (name === this.label) continue;
      if (!route) this.routes.delete(name);
      else {
        const steps = [...route.steps, { stage, column: name }];
        this.routes.set(name, { at: route.at ?? labelAt, steps });
      }
    }
  }
}
