import type { SqlFunction, SqlFunctions } from "../expression.ts";
import { wholeSql } from "./sql_text.ts";

function roundHalfEven(x: number): number {
  const up = Math.round(x);
  return up - x === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

/** `x` times a power of ten, by moving the point in its shortest decimal spelling. */
function shiftDecimal(x: number, places: number): number {
  const [digits, exponent] = x.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** Spark rounds the decimal that a double prints as: 1.005 becomes 1.01, though stored lower. */
export function roundDecimal(x: number, places: number, toWhole = Math.round): number {
  const size = Math.abs(x);
  const scale = 10 ** places;
  const scaled = size * scale;
  if (!Number.isFinite(x) || scaled >= 2 ** 53) return x;
  const isClear = places >= 0 && places <= 15 && scaled < 1e9 && Math.abs(scaled % 1 - 0.5) > 1e-6;
  const rounded = isClear
    ? toWhole(scaled) / scale
    : shiftDecimal(toWhole(shiftDecimal(size, places)), -places);
  return x < 0 ? 0 - rounded : rounded;
}

/** `Math.hypot` is less exact than the plain formula, so it is kept for squares out of range. */
function hypot(a: number, b: number): number {
  const squares = a * a + b * b;
  return squares > 1e-290 && squares < Infinity ? Math.sqrt(squares) : Math.hypot(a, b);
}

function real(compute: (...values: number[]) => number): SqlFunction {
  return { parameters: Array(compute.length).fill("number"), returns: "double", compute };
}

/** The logarithm of zero is missing in Spark, not infinite. */
function logarithm(log: (x: number) => number, bound = 0): SqlFunction {
  return real((x) => x > bound ? log(x) : NaN);
}

function whole(name: "floor" | "ceil"): SqlFunction {
  return { ...real(Math[name]), returns: "number", sql: (x) => wholeSql(x, `${name}(v)`) };
}

function rounding(toWhole: (x: number) => number): SqlFunction {
  return {
    parameters: ["number", "constant integer"],
    defaults: [0],
    returns: "same",
    compute: (x: number, places: number) => roundDecimal(x, places, toWhole),
  };
}

const AS_IN_JAVASCRIPT = [
  ...["sign", "sqrt", "cbrt", "exp", "expm1", "pow"],
  ...["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"],
] as (keyof Math)[];

export const NUMBER_FUNCTIONS: SqlFunctions = {
  ...Object.fromEntries(AS_IN_JAVASCRIPT.map((name) => [name, real(Math[name] as never)])),
  abs: { ...real(Math.abs), returns: "same" },
  hypot: real(hypot),
  atan2: real((y, x) => Math.atan2(y + 0, x + 0)),
  degrees: real((x) => x * (180 / Math.PI)),
  radians: real((x) => x * (Math.PI / 180)),
  pi: real(() => Math.PI),
  e: real(() => Math.E),
  ln: logarithm(Math.log),
  log10: logarithm(Math.log10),
  log2: logarithm((x) => Math.log(x) / Math.LN2),
  log1p: logarithm(Math.log1p, -1),
  log: real((base, x) => base > 0 && x > 0 ? Math.log(x) / Math.log(base) : NaN),
  floor: whole("floor"),
  ceil: whole("ceil"),
  rint: real(roundHalfEven),
  round: rounding(Math.round),
  bround: rounding(roundHalfEven),
};
