import { quoted } from "@perspec/diagnostics";
import { LimitExceeded } from "../interpreter/jump.ts";
import { Unknown } from "../interpreter/values.ts";
import { LIMITS } from "../limits.ts";
import type { Span } from "../source/program.ts";
import type { Difference } from "./difference.ts";
import {
  type Column,
  digest,
  type Field,
  fieldOf,
  type Options,
  type Step,
  type StepDefinition,
} from "./graph.ts";
import { isSameName, originOf, splitReference, withMerged } from "./references.ts";
import { resolveSql, type Sql } from "./resolve_sql.ts";
import type { Session } from "./session.ts";

/** What a source that is a query was printed from. */
export interface Query {
  /** Its rows. */
  readonly frame: Frame;
  /** The last step that needs it. */
  readonly step: Step;
  readonly names: ReadonlyMap<Column, string>;
  readonly sources: readonly Source[];
  readonly marks: readonly Unknown[];
  /** Frames that end with a window function for which the order of equal rows matters. */
  readonly orderedWindows: readonly Frame[];
}

/** Data that the program reads. */
export interface Source {
  /** The experiment's `data`, with absolute paths. */
  readonly options: Options;
  /** The paths as the program gives them. */
  readonly written: readonly string[];
  /** The columns as Perspec reads them. */
  readonly columns: readonly Column[];
  /** Perspec may read them in another order. */
  readonly isUnordered?: boolean;
  /** Spark's types of its columns, by their names. */
  readonly types?: ReadonlyMap<string, string | undefined>;
  readonly isDatabase?: boolean;
  readonly query?: Query;
  /** Absent if the data was not found. */
  readonly bytes?: number;
  readonly files?: number;
  readonly at: Span;
  readonly differences: readonly Difference[];
}

/** The id of the rows that a step leaves of some rows. */
export function rowsAfter(rows: string, step: Pick<Step, "id" | "changesRows">): string {
  return step.changesRows ? digest(rows, step.id) : rows;
}

export function sourceRows({ options, written, query }: Source): string {
  return query?.frame.rows ?? digest(options, written);
}

function ambiguous(name: string, at: Span): Unknown {
  return new Unknown(
    `Both sides of a join have this ${name}. Give each side an alias, and name it by that`,
    at,
  );
}

/** A DataFrame: its source, the steps since then, and its columns. */
export class Frame {
  constructor(
    readonly session: Session,
    readonly source: Source,
    readonly fields: readonly Field[],
    readonly steps: readonly Step[] = [],
    /** The same for frames that have the same rows. */
    readonly rows: string = steps.reduce(rowsAfter, sourceRows(source)),
  ) {}

  /** How many of the interpreter's operations take as long as one on this frame. */
  get cost(): number {
    return 50 + (this.fields.length + this.steps.length) / 100;
  }

  get rowSteps(): Step[] {
    return this.steps.filter(({ changesRows }) => changesRows);
  }

  /** All its columns. If they are not known, the reason is thrown. */
  get knownFields(): readonly Field[] {
    const others = this.fields.find(({ column }) => column.others)?.column.others;
    if (others) throw others.cause;
    return this.fields;
  }

  /** As in Spark, the case of a name does not matter. */
  find(name: string): Field | undefined {
    return this.fields.find((field) => field.name === name) ??
      this.fields.find((field) => isSameName(field.name, name));
  }

  /** The fields that a struct is read as. None if the name is a column's. */
  structFields(struct: string): Field[] {
    const prefix = `${struct.toLowerCase()}.`;
    const nested = this.fields.filter(({ name }) => name.toLowerCase().startsWith(prefix));
    return nested.length === 0 || this.find(struct) ? [] : nested;
  }

  /** The fields of a struct, or of a table with this alias, each under its name within that. */
  membersOf(owner: string): Field[] {
    const nested = this.structFields(owner)
      .map((field) => ({ ...field, name: field.name.slice(owner.length + 1) }));
    return nested.length > 0 ? nested : this.fields.flatMap(withMerged)
      .filter(({ qualifier }) => isSameName(qualifier, owner));
  }

  /** The one of several fields of a name that came from a table. */
  private fromOrigin(name: string, origin: string, at: Span): Field | undefined {
    const named = this.fields.flatMap(withMerged).filter((field) => isSameName(field.name, name));
    const own = named.filter((field) => originOf(field) === origin);
    const candidates = own.length > 0 ? own : named.filter((field) => this.fields.includes(field));
    if (candidates.every(({ column }) => column === candidates[0].column)) return candidates[0];
    throw ambiguous(name, at);
  }

  /** Takes one of the tables whose columns are not known to have a column. */
  private assumeIn(fields: readonly Field[], name: string, at: Span): Field | undefined {
    const keys = new Set(fields.flatMap(({ column }) => column.others?.key ?? []));
    // Only a query has to know the table.
    if (keys.size > 1 && this.steps.some(({ relation }) => relation?.kind === "join")) {
      throw new Unknown(
        `It is not known which side of a join has ${
          quoted(name)
        }. Select each side's columns first`,
        at,
      );
    }
    const isAssumed = keys.size > 0 && this.session.data.assume([...keys][0], name);
    return isAssumed ? fieldOf(this.session.graph.dataColumn(name)) : undefined;
  }

  /**
   * The field that a name means, which may have its table's alias or its origin. A table whose
   * columns are not known is taken to have the column.
   */
  assume(reference: string, at = this.source.at): Field | undefined {
    const [name, origin] = splitReference(reference);
    const found = this.find(reference) ?? (origin && this.fromOrigin(name, origin, at));
    if (found) return found;
    const [, owner, own] = name.match(/^([^.]+)\.(.+)$/s) ?? [];
    const members = owner === undefined ? [] : this.membersOf(owner);
    if (members.length === 0) return this.assumeIn(this.fields, name, at);
    return members.find((field) => isSameName(field.name, own)) ?? this.assumeIn(members, own, at);
  }

  field(reference: string, at: Span): Field {
    const field = this.assume(reference.replace(/^`(.*)`$/s, "$1"), at);
    if (field?.lacking) throw new Unknown(field.lacking, at);
    const [name, origin] = splitReference(reference);
    if (field?.isShadowed && origin === originOf(field)) throw ambiguous(name, at);
    if (field) return field;
    throw new Unknown(`There is no column ${quoted(name)} at this point`, at);
  }

  /** Records what the program calls it, after which a query names its parts. */
  recordName(name: string): void {
    const { names } = this.session;
    const key = this.steps.findLast(({ stage }) => stage !== "shuffle")?.id ??
      sourceRows(this.source);
    if (!names.has(key)) names.set(key, name);
  }

  /** The frame under an alias, or under none. */
  qualified(qualifier: string | undefined): Frame {
    return this.withFields(
      this.fields.map((field) => ({ ...field, qualifier, merged: undefined })),
    );
  }

  withFields(fields: readonly Field[]): Frame {
    const { aliases } = this.session.graph;
    for (const { name, column } of fields) {
      const isOther = name !== column.name && splitReference(name)[1] === undefined;
      if (isOther && (!column.step || column.step.relation) && !aliases.has(column)) {
        aliases.set(column, name);
      }
    }
    return new Frame(this.session, this.source, fields, this.steps, this.rows);
  }

  /** What its steps make of all the data's rows, with every stage fitted on those. */
  withoutSplits(): Frame {
    const steps = this.steps.filter(({ stage }) => stage !== "split")
      .map((step) => ({ ...step, fittedOn: undefined }));
    return new Frame(this.session, this.source, this.fields, steps);
  }

  /** Replaces the column of this name, or adds one. */
  withField(field: Field): Frame {
    const replaced = this.find(field.name);
    return this.withFields(
      replaced ? this.fields.map((one) => one === replaced ? field : one) : [...this.fields, field],
    );
  }

  /** The frame after a step, with its outputs under the names that this definition gives them. */
  after(definition: StepDefinition): Frame {
    if (this.steps.length >= LIMITS.steps) throw new LimitExceeded("steps", definition.at);
    const step = this.session.graph.step(definition);
    const isDone = !step.changesRows && this.steps.includes(step);
    const steps = isDone ? this.steps : [...this.steps, step];
    return step.outputs.reduce(
      (frame, column, i) =>
        frame.withField(this.session.renewed(fieldOf(column, definition.outputs![i].name))),
      new Frame(this.session, this.source, this.fields, steps, rowsAfter(this.rows, step)),
    );
  }

  derive(name: string, sql: Sql, title: string, at: Span): Frame {
    const { expression, type, caveats, differences } = resolveSql(this, sql, at);
    const { inputs } = expression;
    const outputs = [{ name, type, caveats }];
    return this.after({
      stage: "derive",
      options: { expr: expression },
      inputs,
      outputs,
      // A constant from before an aggregate or an outer join is not the same after it.
      scope: inputs.length > 0 ? undefined : this.rowSteps.findLast(({ relation }) => relation)?.id,
      title,
      at,
      differences,
    });
  }

  filter(sql: Sql, title: string, at: Span): Frame {
    const { expression: where, differences } = resolveSql(this, sql, at);
    const { inputs } = where;
    return this.after({
      stage: "filter",
      options: { where },
      inputs,
      changesRows: true,
      title,
      at,
      differences,
    });
  }

  /** The frame with columns whose values cannot be translated. */
  withUntranslated(
    names: readonly string[],
    cause: Unknown,
    inputs: readonly Column[] = [],
  ): Frame {
    const outputs = names.map((name) => ({ name }));
    const options = { cause, makes: names };
    return this.after({ stage: "untranslated", options, inputs, outputs, title: "", at: cause.at });
  }

  /** The frame after something that cannot be translated, and may have changed anything. */
  untranslated(cause: Unknown): Frame {
    const last = this.steps.at(-1);
    if (last?.changesRows && (last.options.cause as Unknown | undefined)?.at === cause.at) {
      return this;
    }
    const step = {
      stage: "untranslated",
      options: { cause },
      inputs: this.fields.map(({ column }) => column),
      changesRows: true,
      title: "",
      at: cause.at,
    };
    const known = this.fields.filter(({ column }) => !column.others);
    return this.after(step).withFields(this.session.openFields(known, cause));
  }
}
