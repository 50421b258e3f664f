import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Note, UserError, type Warning } from "@perspec/diagnostics";
import { parquet } from "@perspec/io";
import type { DataSource } from "@perspec/plugin";
import type { Schema } from "@perspec/table";
import type { DriverProcess } from "./driver_process.ts";
import { readSample, SAMPLE_BYTES, type Sampled } from "./sample.ts";
import { FORMATS, notOnSpark } from "./unsupported.ts";

/** How Spark is to read some data, with nothing left to detect but the types of its columns. */
export interface Reading {
  readonly request: { readonly path: string; readonly format: string; readonly options: object };
  /** The columns of the sample, for a format whose cells are untyped. */
  readonly sampled: Schema;
  readonly notes: readonly Note[];
  readonly warnings: readonly Warning[];
}

/** The warnings that hold for all the data if they hold for its first rows. */
const SETTLED_BY_SAMPLE = ["ambiguous-number"];

/** A path without a scheme is a local one, as for the local engine, whatever Hadoop's default. */
function sparkPath(path: string): string {
  if (/^[a-z][a-z\d+.-]+:\//i.test(path)) return path;
  const absolute = resolve(path);
  // The name of a file that exists is no glob.
  return `file:${existsSync(absolute) ? absolute.replace(/[\\*?[\]{}]/g, "\\$&") : absolute}`;
}

function csvOptions(source: DataSource, detected: Record<string, unknown>, schema: Schema): object {
  const types = new Map(Object.entries(source.types ?? {}));
  return {
    ...detected,
    comment: detected.comment ?? source.comment,
    ragged: source.ragged ?? "error",
    encodingIsGuess: source.encoding === undefined,
    namesAreHeader: detected.header === true && source.names === undefined,
    names: schema.map(({ name }) => name),
    types: schema.map(({ name }) => types.get(name) ?? null),
    markers: schema.map(({ missingMarkers }) => missingMarkers ?? null),
  };
}

/** What the first bytes show that Spark's readers would misread. */
function obstacleIn({ format, detected, notes, warnings }: Sampled): string | undefined {
  if (!FORMATS.includes(format)) return `the format ${format}`;
  if (detected.delimiter === " ") return "cells that are separated by spaces";
  if (notes.some((note) => /^Skipped .* (second header|note) line/.test(note.message))) {
    return "lines of units or notes among the rows";
  }
  if (warnings.some(({ code }) => code === "mixed-decimals")) {
    return "two decimal marks in one file";
  }
  return undefined;
}

/** Detects the format and dialect from the first bytes, which the driver fetches. */
export async function planReading(
  driver: DriverProcess,
  source: DataSource,
  like?: Schema,
): Promise<Reading> {
  const path = sparkPath(source.path);
  const { file, files, bytes } = await driver.ask<{ file: string; files: number; bytes: string }>(
    { kind: "peek", path, most: SAMPLE_BYTES },
  );
  const head = Buffer.from(bytes, "base64");
  if (source.format ? source.format === "parquet" : parquet.recognise?.(head)) {
    const request = { path, format: "parquet", options: source };
    return { request, sampled: [], notes: [], warnings: [] };
  }
  const shown = files === 1 && existsSync(source.path) ? source.path : file.replace(/^file:/, "");
  const sample = await readSample(
    head,
    { ...source, path: shown },
    like,
  );
  const obstacle = obstacleIn(sample);
  if (obstacle) throw new UserError({ ...notOnSpark(obstacle), option: ["path"] });
  const { format, detected, schema, notes, warnings } = sample;
  const isAll = files === 1 && head.length < SAMPLE_BYTES;
  const options = format === "csv" ? csvOptions(source, detected, schema) : source;
  return {
    request: { path, format, options },
    sampled: schema,
    notes: isAll ? notes : [],
    warnings: warnings.filter(({ code }) => SETTLED_BY_SAMPLE.includes(code)),
  };
}
