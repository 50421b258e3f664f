import { fromBase64, toBase64 } from "./base64.ts";

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};

/** Marks what JSON cannot say. An object that has this key of its own is wrapped to escape it. */
const TAG = "$type";

function mapValues(object: object, map: (value: unknown, key: string) => unknown): object {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, map(value, key)]));
}

/** Fitted state as JSON data, exact to the bit. Throws, naming the path, at what is not plain data. */
export function encodeState(value: unknown, path = "state"): unknown {
  if (value === undefined) return { [TAG]: "undefined" };
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") {
    if (Object.is(value, -0)) return { [TAG]: "number", value: "-0" };
    return Number.isFinite(value) ? value : { [TAG]: "number", value: String(value) };
  }
  if (Array.isArray(value)) {
    return Array.from(value, (item, i) => encodeState(item, `${path}[${i}]`));
  }
  const type = typeof value === "object" ? Object.getPrototypeOf(value)?.constructor : undefined;
  if (ArrayBuffer.isView(value) && Object.hasOwn(ARRAY_TYPES, type.name)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return { [TAG]: type.name, value: toBase64(bytes) };
  }
  if (typeof value !== "object" || (type !== undefined && type !== Object)) {
    const found = type?.name ?? typeof value;
    throw new TypeError(`${path} is a ${found}, but only JSON data and typed arrays can be saved`);
  }
  const encoded = mapValues(value, (item, key) => encodeState(item, `${path}.${key}`));
  return Object.hasOwn(value, TAG) ? { [TAG]: "object", value: encoded } : encoded;
}

/** The inverse of `encodeState`. */
export function decodeState(data: unknown): unknown {
  if (data === null || typeof data !== "object") return data;
  if (Array.isArray(data)) return data.map(decodeState);
  if (!Object.hasOwn(data, TAG)) return mapValues(data, decodeState);
  const { [TAG]: type, value } = data as { [TAG]: string; value: unknown };
  if (type === "undefined") return undefined;
  if (type === "number") return Number(value);
  if (type === "object") return mapValues(value as object, decodeState);
  if (!Object.hasOwn(ARRAY_TYPES, type)) throw new TypeError(`Unknown kind of state: ${type}`);
  const bytes = fromBase64(String(value));
  return new ARRAY_TYPES[type as keyof typeof ARRAY_TYPES](bytes.buffer);
}
