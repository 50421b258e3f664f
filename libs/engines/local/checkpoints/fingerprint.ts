import { createHash, type Hash } from "node:crypto";
import type { LoadedExperiment } from "@perspec/loader";
import { readSourceTexts } from "@perspec/loader/source-texts";
import { textsOf } from "@perspec/table";
import type { JobInput } from "../jobs/job.ts";

/** Hashes plain data and typed arrays, with the structure marked so that no two values collide. */
function update(hash: Hash, value: unknown): void {
  if (ArrayBuffer.isView(value)) {
    hash.update(`${value.constructor.name} ${value.byteLength}:`);
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (typeof value !== "object" || value === null) {
    hash.update(`${typeof value === "string" ? JSON.stringify(value) : String(value)},`);
  } else if (Array.isArray(value) && value.every((item) => typeof item === "string")) {
    hash.update(JSON.stringify(value));
  } else {
    hash.update("{");
    for (const entry of Object.entries(value)) entry.forEach((part) => update(hash, part));
    hash.update("}");
  }
}

/**
 * The same for two experiments only if their runs are the same: it covers the version, the plan, the
 * source of the plugins and of what they import, and the rows themselves.
 */
export function computeFingerprint(
  { host, sources }: LoadedExperiment,
  input: JobInput,
): string {
  const { plan, table, dataRows, sourceRows, preparedLoop } = input;
  const wanted = [input.keepsModels, input.curves, input.allPredictions];
  const hash = createHash("sha256");
  update(hash, [host.version, plan, dataRows, sourceRows, preparedLoop, wanted]);
  update(hash, sources && readSourceTexts(sources));
  for (const name of table.names) {
    const column = table.column(name);
    update(
      hash,
      column.type === "text" ? { ...column, dictionary: textsOf(column.dictionary) } : column,
    );
  }
  return hash.digest("hex");
}
