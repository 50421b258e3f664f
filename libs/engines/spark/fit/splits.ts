import type { PlannedLoop } from "@perspec/compiler";
import { grouped, UserError } from "@perspec/diagnostics";
import { DEFAULT_SPARK_VERSION, type Split, withPluginContext } from "@perspec/plugin";
import { emptyPart } from "@perspec/splits";
import { rowRange } from "@perspec/table";
import { type Frame, type SentCell, slotOf, tableOf } from "../frame.ts";
import { notOnSpark } from "../unsupported.ts";
import { inContext } from "./local_errors.ts";
import type { FitRows, LabelledWorkload } from "./workload.ts";

/** A loop other than Spark's own split runs in this process, on each row's class and keys. */
const MAX_KEYED_ROWS = 20_000_000;
const PAGE_ROWS = 500_000;

export interface FrameSplit extends FitRows, Pick<Split, "fold" | "groups"> {
  readonly test: Frame;
}

/** Gives the rows of a run, counted from 0. */
export type Splitter = (run: number) => Promise<FrameSplit>;

function sparkSplitter({ driver }: LabelledWorkload, loop: PlannedLoop, frame: Frame): Splitter {
  const { weights, seed: first } = loop.options as { weights: number[]; seed: number };
  return async (run) => {
    const seed = first + run;
    const parts = await driver.ask<Frame[]>("random_split", { frame: frame.handle, weights, seed });
    const [train, test, validation] = [parts[0], parts.at(-1)!, parts.at(-2)!];
    const empty = parts.find(({ rows }) => rows === 0);
    if (!empty) return { seed, train, test, ...parts.length > 2 && { validation } };
    const subject = empty === train ? "training" : empty === test ? "test" : "validation";
    const problem = emptyPart({ subject, rows: frame.rows, seed }, { option: ["weights"] });
    throw inContext(
      { ...loop, kind: "loop" },
      `run ${run + 1} of ${loop.runs}`,
      new UserError(problem),
    );
  };
}

/** Each row's number, its class and then these columns, in the order of the frame. */
async function keysOf(
  { driver }: LabelledWorkload,
  frame: Frame,
  names: readonly string[],
): Promise<SentCell[][]> {
  const pages: SentCell[][][] = [];
  for (let start = 0; start < frame.rows; start += PAGE_ROWS) {
    pages.push(
      await driver.ask("split_keys", { frame: frame.handle, names, start, end: start + PAGE_ROWS }),
    );
  }
  return pages[0].map((_, i) => pages.flatMap((page) => page[i]));
}

/** Runs the local loop on the keys, and sends back only each row's part. */
async function keyedSplitter(
  workload: LabelledWorkload,
  loop: PlannedLoop,
  frame: Frame,
): Promise<Splitter> {
  const { driver, registry, plan: { label: { classes, positive } } } = workload;
  const { name, options, reads, at } = loop;
  if (frame.rows > MAX_KEYED_ROWS) {
    const problem = notOnSpark(`this ${name} on more than ${grouped(MAX_KEYED_ROWS)} rows`);
    throw new UserError({
      ...problem,
      hint: "Use a plain holdout, or sample under prepare.",
      option: at,
    });
  }
  const [numbers, found, ...keys] = await keysOf(workload, frame, reads) as [
    number[],
    (number | null)[],
    ...SentCell[][],
  ];
  // The local engine has the rows in the order of the input.
  const order = Array.from(numbers.keys()).sort((a, b) => numbers[a] - numbers[b]);
  const table = tableOf(
    reads.map((column) => slotOf(frame, column)),
    keys.map((cells) => order.map((position) => cells[position])),
    rowRange(0, frame.rows),
  );
  const labels = Int32Array.from(order, (position) => found[position] ?? -1);
  const input = {
    table,
    labels,
    dataRows: frame.rows,
    classes,
    positive,
    sparkVersion: DEFAULT_SPARK_VERSION,
  } as const;
  const plugin = registry.get("loop", name);

  function guard<T>(work: () => T): T {
    try {
      return withPluginContext({ ...loop, kind: "loop" }, undefined, work);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      throw new UserError(error.problems.map(({ cell, ...problem }) => (
        { ...problem, cell: cell && { ...cell, row: numbers[order[cell.row]] } }
      )));
    }
  }

  const state = guard(() => plugin.prepare(input, options));
  return async (run) => {
    const split = guard(() => plugin.split(state, run, options));
    const parts = [split.train, [split.test], ...split.validation ? [[split.validation]] : []];
    const digits = new Uint8Array(frame.rows).fill("-".charCodeAt(0));
    for (const [part, lists] of parts.entries()) {
      for (const rows of lists) {
        for (const row of rows) digits[order[row]] = "0".charCodeAt(0) + part;
      }
    }
    const request = {
      frame: frame.handle,
      assignment: new TextDecoder().decode(digits),
      parts: parts.length,
    };
    const [train, test, validation] = await driver.ask<Frame[]>("assigned_split", request);
    return { seed: split.seed, fold: split.fold, groups: split.groups, train, test, validation };
  };
}

/** Prepares a built-in loop to split these rows. */
export async function splitterOf(
  workload: LabelledWorkload,
  loop: PlannedLoop,
  frame: Frame,
): Promise<Splitter> {
  const { name, options: { stratify, group } } = loop;
  if (name === "training") return () => Promise.resolve({ train: frame, test: frame });
  if (name === "testFile") return () => Promise.resolve({ train: frame, test: workload.test! });
  if (name === "holdout" && !stratify && group === undefined) {
    return sparkSplitter(workload, loop, frame);
  }
  return await keyedSplitter(workload, loop, frame);
}
