import type { Address } from "../../wasm/arena.ts";
import type { NetworkTasks } from "../kernel.ts";
import { type KernelRecord, readRecord, recordBytes } from "../records.ts";
import { LEADING_NUMBERS } from "../workspace.ts";

/** Native code works on lines in whole vectors, of up to this size. */
const VECTOR_BYTES = 64;

/**
 * Native code has no bounds checks of its own, so each call's sizes are checked against the memory
 * first. What the rows' runs and entries point at is checked as they are written.
 */
export class Bounds {
  private readonly words: Uint32Array;
  private readonly work: KernelRecord<"Workspace">;
  private readonly inputs: number;
  private weightBytes = 0;

  constructor(memory: WebAssembly.Memory, private readonly realBytes: number, workspace: Address) {
    const words = this.words = new Uint32Array(memory.buffer);
    this.span(workspace, recordBytes("Workspace"));
    const { firstLayer, lastLayer, tileRows, lineBytes, byRow, runs } = this.work = readRecord(
      words,
      "Workspace",
      workspace,
    );
    const tileBytes = tileRows * realBytes;
    this.require(
      firstLayer <= lastLayer && tileBytes % VECTOR_BYTES === 0 && tileBytes <= lineBytes,
    );
    this.span(runs, tileRows * recordBytes("Run"));
    for (let at = firstLayer; at <= lastLayer; at += recordBytes("Layer")) {
      this.span(at, recordBytes("Layer"));
      const { inputs, outputs, matrix, rowBytes, values, deltas } = readRecord(words, "Layer", at);
      const lines = rowBytes / realBytes;
      this.require(outputs <= lines);
      this.span(values - lineBytes, (lines + 1) * lineBytes);
      this.span(deltas, lines * lineBytes);
      this.span(byRow, tileRows * rowBytes);
      this.weightBytes = Math.max(this.weightBytes, matrix + (inputs + 1) * rowBytes);
    }
    this.inputs = readRecord(words, "Layer", firstLayer).inputs;
  }

  // These two run for every part of every step, so they read fields by position.

  // deno-fmt-ignore
  readonly pass: (...args: Parameters<NetworkTasks["pass"]>) => void = (
    part, parts, rows, first, count, weights, gradients, gradientBytes, marks,
  ) => {
    const { words, work, weightBytes } = this;
    this.span(rows, recordBytes("Rows"));
    const at = rows / 4;
    const dense = words[at], order = words[at + 3], total = words[at + 4];
    const tiles = order ? total : Math.ceil(total / work.tileRows);
    this.require(part >= 0 && part < parts && dense <= this.inputs);
    this.require(first >= 0 && count >= 0 && first + count <= total);
    this.span(words[at + 1], tiles * (LEADING_NUMBERS + dense) * (order ? this.realBytes : work.lineBytes));
    this.span(words[at + 2], 4 * tiles);
    this.span(weights, weightBytes);
    if (order) this.span(order, 4 * total);
    if (order) this.span(work.lines, (LEADING_NUMBERS + dense) * work.lineBytes);
    if (marks) this.span(marks, this.inputs + 1);
    if (gradients) this.require(gradientBytes >= weightBytes);
    if (gradients) this.span(gradients, parts * gradientBytes);
  };

  // deno-fmt-ignore
  adamStep(part: number, parts: number, adam: Address): void {
    const { words } = this;
    this.span(adam, recordBytes("Adam"));
    const at = adam / 4;
    const bytes = words[at + 4], gradientCount = words[at + 5], segments = words[at + 6], count = words[at + 7];
    this.require(part >= 0 && part < parts && gradientCount > 0);
    for (let field = 0; field < 3; field++) this.span(words[at + field], bytes);
    this.span(words[at + 3], gradientCount * bytes);
    this.span(segments, count * recordBytes("Segment"));
    for (let i = Math.floor(count * part / parts); i < Math.floor(count * (part + 1) / parts); i++) {
      const segment = (segments + i * recordBytes("Segment")) / 4;
      const rows = words[segment + 1], rampMeans = words[segment + 4], marks = words[segment + 5];
      this.require(rows > 0 && words[segment] + rows * words[segment + 2] <= bytes);
      if (rampMeans) this.span(rampMeans, rows * this.realBytes);
      if (marks) this.span(marks, rows);
    }
  }

  private span(start: Address, bytes: number): void {
    this.require(start > 0 && start + bytes <= this.words.byteLength);
  }

  private require(holds: boolean): void {
    if (!holds) throw new RangeError("A call to the native kernel is out of bounds");
  }
}
