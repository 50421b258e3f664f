import type { FastPath } from "../fast_path.ts";

export const reusedChunks: FastPath = {
  benchmarks: ["sql"],
  edits: [["libs/io/text/windows.ts", "text.chunks(true)", "text.chunks()"]],
};

export const slotPrefetch: FastPath = {
  benchmarks: ["sqlTimes"],
  edits: [["libs/io/csv/column_loader.ts", "pool.prefetch(textHashes, texts);", ""]],
};
