/**
 * Narrows wide features to those that can be learned from. Hashed text leaves most slots empty, and
 * each would cost a row of every network's weights.
 *
 * @module
 */
import {
  countBelow,
  type DensePart,
  forEachEntry,
  rowsWhere,
  type SparsePart,
  type VectorColumn,
  vectorColumn,
  type VectorPart,
} from "@perspec/table";

/** Up to this width all features are kept. */
export const MAX_UNSELECTED = 1024;
/** A word that only one text has cannot be validated, and most words are such. */
const MIN_ROWS = 2;

/** For each feature: 1 if it is not constant, and is not 0 in at least `MIN_ROWS` rows. */
function usefulFeatures(features: VectorColumn): Uint8Array {
  const { rows, width } = features;
  const counts = new Uint32Array(width);
  const last = new Float64Array(width);
  const varies = new Uint8Array(width);
  function observe(feature: number, value: number): void {
    if (value === 0) return;
    if (counts[feature]++ > 0 && value !== last[feature]) varies[feature] = 1;
    last[feature] = value;
  }
  for (let row = 0; row < rows; row++) forEachEntry(features, row, observe);
  return varies.map((isVarying, i) =>
    Number(counts[i] >= MIN_ROWS && (isVarying || counts[i] < rows))
  );
}

/** The features to keep, in ascending order; undefined for all. */
export function chooseFeatures(features: VectorColumn): Uint32Array | undefined {
  if (features.width <= MAX_UNSELECTED) return undefined;
  const isKept = usefulFeatures(features);
  let start = 0;
  for (const { kind, width } of features.parts) {
    // Trees read a one-hot part as one category, so it stays whole.
    if (kind === "oneHot") isKept.fill(1, start, start + width);
    start += width;
  }
  const kept = rowsWhere(features.width, (feature) => isKept[feature] === 1);
  return kept.length > 0 && kept.length < features.width ? kept : undefined;
}

function densePart(part: DensePart, rows: number, entries: Uint32Array): DensePart {
  const width = entries.length;
  const values = new Float64Array(rows * width);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < width; i++) {
      values[row * width + i] = part.values[row * part.width + entries[i]];
    }
  }
  const pick = <T>(all?: readonly T[]) => all && Array.from(entries, (entry) => all[entry]);
  const [categories, categoryNames] = [pick(part.categories), pick(part.categoryNames)];
  return { kind: "dense", width, values, categories, categoryNames };
}

function sparsePart(part: VectorPart, rows: number, entries: Uint32Array): SparsePart {
  const alone = vectorColumn(rows, [part]);
  const offsets = new Uint32Array(rows + 1);
  const [indices, values]: number[][] = [[], []];
  function keep(entry: number, value: number): void {
    const at = countBelow(entries, entry);
    if (entries[at] !== entry) return;
    indices.push(at);
    values.push(value);
  }
  for (let row = 0; row < rows; row++) {
    forEachEntry(alone, row, keep);
    offsets[row + 1] = indices.length;
  }
  return {
    kind: "sparse",
    width: entries.length,
    offsets,
    indices: Uint32Array.from(indices),
    values: Float64Array.from(values),
  };
}

/** The vectors with only these features, or with all. */
export function selectFeatures(features: VectorColumn, selected?: Uint32Array): VectorColumn {
  if (!selected) return features;
  const { rows } = features;
  let end = 0;
  const parts = features.parts.flatMap((part): VectorPart[] => {
    const start = end;
    end += part.width;
    const own = selected.subarray(countBelow(selected, start), countBelow(selected, end));
    if (own.length === 0) return [];
    if (own.length === part.width) return [part];
    const entries = own.map((feature) => feature - start);
    return [
      part.kind === "dense" ? densePart(part, rows, entries) : sparsePart(part, rows, entries),
    ];
  });
  return vectorColumn(rows, parts);
}
