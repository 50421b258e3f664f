import type { PlannedLoop } from "@perspec/compiler";
import { grouped, UserError } from "@perspec/diagnostics";
import { runTitle, type SplitInput, type Splitter } from "@perspec/loop";
import { pluginFailure } from "@perspec/plugin";
import { emptyPart } from "@perspec/splits";
import { rowRange } from "@perspec/table";
import type { DriverProcess } from "../driver_process.ts";
import { buildTable, findSlot, type Frame, type SentCell } from "../frame.ts";
import { notOnSpark } from "../unsupported.ts";
import type { LabelledData } from "./labelled_data.ts";

/** A loop other than Spark's own split runs in this process, on each row's class and keys. */
const MAX_KEYED_ROWS = 20_000_000;
const PAGE_ROWS = 500_000;

function randomSplitter(driver: DriverProcess, loop: PlannedLoop, frame: Frame): Splitter<Frame> {
  const { weights, seed: first } = loop.options as { weights: number[]; seed: number };
  return async (run) => {
    const seed = first + run;
    const parts = await driver.ask<Frame[]>("random_split", { frame: frame.handle, weights, seed });
    const [train, test, validation] = [parts[0], parts.at(-1)!, parts.at(-2)!];
    const empty = parts.find(({ rows }) => rows === 0);
    if (!empty) return { seed, train, test, ...parts.length > 2 && { validation } };
    const subject = empty === train ? "training" : empty === test ? "test" : "validation";
    const problem = emptyPart({ subject, rows: frame.rows, seed }, { option: ["weights"] });
    throw pluginFailure({ ...loop, kind: "loop" }, runTitle(loop, run), new UserError(problem));
  };
}

/** The loops that need no row in this process. */
export function nativeSplitter(
  { driver, test }: LabelledData,
  loop: PlannedLoop,
  frame: Frame,
): Splitter<Frame> | undefined {
  const { name, options: { stratify, group } } = loop;
  if (name === "training") return () => ({ train: frame, test: frame });
  if (name === "testFile") return () => ({ train: frame, test: test! });
  const isPlainHoldout = name === "holdout" && !stratify && group === undefined;
  return isPlainHoldout ? randomSplitter(driver, loop, frame) : undefined;
}

/** Each row's number, its class and then these columns, in the order of the frame. */
async function fetchKeys(
  driver: DriverProcess,
  frame: Frame,
  names: readonly string[],
): Promise<[numbers: number[], classes: (number | null)[], ...keys: SentCell[][]]> {
  const pages: SentCell[][][] = [];
  for (let start = 0; start < frame.rows; start += PAGE_ROWS) {
    pages.push(
      await driver.ask("split_keys", { frame: frame.handle, names, start, end: start + PAGE_ROWS }),
    );
  }
  return pages[0].map((_, i) => pages.flatMap((page) => page[i])) as [number[], number[]];
}

/** Fetches the columns that a loop reads. Of a split, only each row's part is sent back. */
export async function fetchSplitInput(
  driver: DriverProcess,
  { name, reads, at }: PlannedLoop,
  frame: Frame,
): Promise<SplitInput<Frame>> {
  if (frame.rows > MAX_KEYED_ROWS) {
    throw new UserError({
      ...notOnSpark(`this ${name} on more than ${grouped(MAX_KEYED_ROWS)} rows`),
      hint: "Use a plain holdout, or sample under prepare.",
      option: at,
    });
  }
  const [numbers, classes, ...keys] = await fetchKeys(driver, frame, reads);
  // The local engine has the rows in the order of the input.
  const order = Array.from(numbers.keys()).sort((a, b) => numbers[a] - numbers[b]);
  const table = buildTable(
    reads.map((column) => findSlot(frame, column)),
    keys.map((cells) => order.map((position) => cells[position])),
    rowRange(0, frame.rows),
  );
  const labels = Int32Array.from(order, (position) => classes[position] ?? -1);
  return {
    rows: { table, labels, dataRows: frame.rows },
    rowId: (position) => numbers[order[position]],
    async take(split) {
      const parts = [split.train, [split.test], ...split.validation ? [[split.validation]] : []];
      const digits = new Uint8Array(frame.rows).fill("-".charCodeAt(0));
      for (const [part, lists] of parts.entries()) {
        for (const rows of lists) {
          for (const row of rows) digits[order[row]] = "0".charCodeAt(0) + part;
        }
      }
      const assignment = new TextDecoder().decode(digits);
      const request = { frame: frame.handle, assignment, parts: parts.length };
      const [train, test, validation] = await driver.ask<Frame[]>("assigned_split", request);
      return { train, test, validation };
    },
  };
}
