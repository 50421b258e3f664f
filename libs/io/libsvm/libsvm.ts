import { z } from "zod";
import { defineReader, type Reader } from "@perspec/plugin";
import { LIMITS } from "../limits.ts";
import { decodeHead } from "../text/encoding.ts";
import { read, stream } from "./read.ts";

const options = z.strictObject({
  numFeatures: z.int().min(1).max(LIMITS.vectorWidth).optional()
    .describe("The width of the vectors. Default: the highest index."),
  zeroBased: z.boolean().optional().describe(
    "Whether indices count from 0. Default: from 1, or as in the training data.",
  ),
});

const PAIR = /^(qid|-?\d+):[^:,;|]*$/;

/** Most lines are a label and then only pairs, and some line has a pair. */
function recognise(head: Uint8Array): boolean {
  const lines = decodeHead(head).split(/[\r\n]+/).map((line) => line.split("#")[0].trim())
    .filter((line) => line !== "").slice(0, 50).map((line) => line.split(/[ \t]+/));
  const fitting = lines.filter(([label, ...pairs], i) =>
    pairs.every((pair, j) =>
      PAIR.test(pair) || (j > 0 && j === pairs.length - 1 && i === lines.length - 1)
    ) &&
    // A word above the rest is a header, and a date before a time is not a label.
    (/^[+-]?[\d.,]+(e[+-]?\d+)?$/i.test(label) ||
      (pairs.length > 0 && !/\d[-/.]\d|[,;|]/.test(label)))
  );
  return fitting[0] === lines[0] && fitting.length > lines.length / 2 &&
    fitting.some((line) => line.length > 1);
}

/** Reads LIBSVM and SVMlight text into the columns `label` and `features`. */
export const libsvm: Reader<"libsvm", typeof options> = defineReader({
  name: "libsvm",
  description: "LIBSVM or SVMlight text: a label, then index:value pairs.",
  options,
  extensions: [".libsvm", ".svm", ".svmlight"],
  recognise,
  // A dynamic import would take longer than loading these small modules.
  read,
  stream,
});
