import assert from "node:assert/strict";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { formatLocation, UserError } from "@perspec/diagnostics";
import { readData, readers, streamData } from "../mod.ts";

export const fixture = (name) => readFileSync(new URL(`../testdata/${name}`, import.meta.url));

/** The files of a folder in testdata, by their paths within it. */
export function fixtureFolder(name) {
  const folder = join(import.meta.dirname, "../testdata", name);
  const files = readdirSync(folder, { recursive: true })
    .filter((file) => statSync(join(folder, file)).isFile());
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file))]));
}

/** A line for each row number. */
export const lines = (count, lineOf) =>
  Array.from({ length: count }, (_, i) => `${lineOf(i)}\n`).join("");

export const rowsOf = (table) =>
  Array.from({ length: table.rows }, (_, row) => table.names.map((name) => table.cell(row, name)));

/** Bytes as a file that arrives in chunks of these sizes, over and over. */
export function fileOf(bytes, sizes = [Infinity]) {
  return {
    path: "data",
    size: bytes.length,
    bytes: () => Promise.resolve(bytes),
    async *chunks(reuse) {
      for (let at = 0, i = 0; at < bytes.length; i++) {
        const chunk = new Uint8Array(bytes.subarray(at, at += sizes[i % sizes.length]));
        yield chunk;
        if (reuse) chunk.fill(0xff);
      }
    },
  };
}

/** Calls `use` with a source for a file's content, or for an object of a folder's files. `within` has paths in that. */
async function onDisk(
  content,
  { name = "data", within, like, reading, label, asText, verbatim, ...options },
  use,
) {
  const folder = mkdtempSync(join(tmpdir(), "perspec-"));
  const path = join(folder, name);
  const isFile = typeof content === "string" || content instanceof Uint8Array;
  for (const [file, bytes] of isFile ? [["", content]] : Object.entries(content)) {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(join(path, file), bytes);
  }
  try {
    const paths = within?.map((inner) => join(path, inner));
    const joins = options.join?.map((other) => ({ ...other, path: join(path, other.path) }));
    const source = { ...options, path: paths?.[0] ?? path, paths, join: joins };
    return await use(source, { like, reading, label, asText, verbatim });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What `readData` makes of some content, as plain values. `said` is every note and warning. */
export function read(content, options = {}) {
  return onDisk(content, options, async (source, context) => {
    const data = await readData(source, readers, context);
    const warnings = data.warnings.map(({ code, message, location }) =>
      `${code}: ${location ? `${formatLocation(location)}: ` : ""}${message}`
    );
    return {
      ...data,
      names: [...data.table.names],
      types: data.schema.map(({ type }) => type),
      rows: rowsOf(data.table),
      said: [...data.notes.map(({ message }) => message), ...warnings].join("\n"),
    };
  });
}

/** The batches that `streamData` makes of some content. */
export function stream(content, options = {}) {
  return onDisk(
    content,
    options,
    (source, context) => Array.fromAsync(streamData(source, readers, context)),
  );
}

/** The message with which some content is rejected. */
export async function errorOf(content, options = {}, how = read) {
  const error = await how(content, options).then(() => undefined, (thrown) => thrown);
  assert.ok(error instanceof UserError, error ?? "It was not rejected");
  // A crash within a reader is wrapped as a user error, and must not pass for one.
  assert.ok(!error.cause || error.cause instanceof UserError, error.cause);
  return error.message;
}
