import type { FastPath } from "../fast_path.ts";

export const timestampBytes: FastPath = {
  benchmarks: ["sqlTimes"],
  edits: [[
    "libs/io/query/duckdb/write_vectors.ts",
    "const timeAt = dictionary instanceof PackedDictionary",
    "const timeAt = false",
  ]],
};

export const resultVectors: FastPath = {
  benchmarks: ["sql"],
  edits: [[
    "libs/io/query/duckdb/read_vectors.ts",
    "if (!Stored && !size) return undefined;",
    "return undefined;",
  ]],
};

export const convertAhead: FastPath = {
  benchmarks: ["sql"],
  edits: [["libs/io/query/duckdb/table_scan.ts", "setImmediate(() => this.fill());", ""]],
};
