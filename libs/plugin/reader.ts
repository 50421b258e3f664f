import type { z } from "zod";
import type { Location, Warning } from "@perspec/diagnostics";
import type { Schema, Table } from "@perspec/table";
import type { Definition, OptionsSchema } from "./definition.ts";

/** Where data is, and how to read it: the `data` entry of an experiment, in its long form. */
export interface DataSource {
  /** A file, a folder or a glob. Of a list, the first. */
  readonly path: string;
  /** All entries, where the experiment gives a list. Their rows are stacked by column name. */
  readonly paths?: readonly string[];
  /** The name of a new column that holds each row's file name. */
  readonly fileColumn?: string;
  readonly join?: readonly JoinSource[];
  /** A reader's name. Default: detected. */
  readonly format?: string;
  /** The reader's own options. */
  readonly [option: string]: unknown;
}

/** A table to join to the data. */
export interface JoinSource extends DataSource {
  /** The key columns, which both tables have. */
  readonly on: readonly string[];
  readonly how: "inner" | "left";
}

/** How the training data was read, as plain data. A saved model keeps it, to read new rows alike. */
export interface ReadingRecord {
  readonly format: string;
}

/** Rows as they were read, with all that is known of where they came from. */
export interface Dataset {
  readonly table: Table;
  /** The table's schema, with missing counts. */
  readonly schema: Schema;
  readonly format: string;
  /** The reader's options as given or detected. */
  readonly detected: Readonly<Record<string, unknown>>;
  readonly reading?: ReadingRecord;
  /** What was guessed or skipped, a short sentence each. */
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
  /** Where a cell is in the file, by its entry in `Table.rowIds`. */
  locate(row: number, column?: string): Location;
  /** The rows of each partition when Spark reads this data with so many cores, where known. */
  sparkPartitions?(cores: number): Uint32Array[];
}

/** What a reader returns: the table, and as much of the rest as it knows. */
export type ReadResult = Pick<Dataset, "table"> & Partial<Omit<Dataset, "table" | "format">>;

/** One file, already unpacked if it was compressed. */
export interface InputFile {
  /** The path to show in messages. */
  readonly path: string;
  /** The size in bytes, where it is known before reading. */
  readonly size?: number;
  /** The bytes, from the start at every call. */
  chunks(): AsyncIterable<Uint8Array>;
  bytes(): Promise<Uint8Array>;
}

export interface ReadContext {
  /** The training data's columns: those of the same name get the same type and width. */
  readonly like?: Schema;
  /** How the training data was read. */
  readonly reading?: ReadingRecord;
}

/** A file format. */
export interface Reader<Name extends string = string, Options extends OptionsSchema = OptionsSchema>
  extends Definition<Name, Options> {
  readonly kind: "reader";
  /** File name endings that suggest this format, such as `.csv`. */
  readonly extensions?: readonly string[];
  /** Whether a file's first bytes show this format. It counts for more than the name does. */
  recognise?(head: Uint8Array): boolean;
  read(file: InputFile, options: z.output<Options>, context: ReadContext): Promise<ReadResult>;
  /** Reads a batch of rows at a time, in constant memory. `rowIds` count on across batches. */
  stream?(
    file: InputFile,
    options: z.output<Options>,
    context: ReadContext,
  ): AsyncIterable<ReadResult>;
}

/** Declares a reader. */
export function defineReader<const Name extends string, Options extends OptionsSchema>(
  reader: Omit<Reader<Name, Options>, "kind">,
): Reader<Name, Options> {
  return { ...reader, kind: "reader" };
}
