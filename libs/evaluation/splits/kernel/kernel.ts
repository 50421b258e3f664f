/**
 * The interface of assembly/, which sorts and splits rows.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { BINARY } from "./binary.ts";

type Address = number;

interface Exports {
  /** Copies the items of each tie, one after another. Returns how many they are. */
  collectTied(items: Address, ties: Address, tieCount: number, out: Address): number;
  /** Sorts each tie by `keys`, which are of the collected items. Returns how many ties remain. */
  sortTied(
    items: Address,
    ties: Address,
    tieCount: number,
    keys: Address,
    remaining: Address,
    seed: number,
  ): number;
  /**
   * Appends each row to one of three lists, by how many of the two bounds its draw reaches. `ends`
   * has the address at which each list ends. Returns the generator's new state.
   */
  drawParts(
    state: bigint,
    rows: Address,
    count: number,
    low: number,
    high: number,
    ends: Address,
  ): bigint;
}

export interface Kernel extends Exports {
  readonly buffer: ArrayBufferLike;
}

const PAGE_BYTES = 2 ** 16;
/** A memory cannot shrink, so a larger one than this is not kept. */
const KEPT_BYTES = 2 ** 22;

let module: WebAssembly.Module | undefined;
let idle: Kernel | undefined;

function newKernel(bytes: number): Kernel {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  module ??= new WebAssembly.Module(Buffer.from(BINARY, "base64"));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { ...exports as unknown as Exports, buffer: memory.buffer };
}

/** Lends `work` a kernel with so much memory, which need not be zero. Calls may be nested. */
export function withKernel<T>(bytes: number, work: (kernel: Kernel) => T): T {
  if (bytes > KEPT_BYTES) return work(newKernel(bytes));
  const kernel = idle ?? newKernel(KEPT_BYTES);
  idle = undefined;
  try {
    return work(kernel);
  } finally {
    idle = kernel;
  }
}
