import {
  gather,
  type Numbers,
  orderedRanks,
  rowLoops,
  type Table,
  type TextColumn,
  type VectorPart,
} from "@perspec/table";
import { computedKey, type Key, keyOf, type Keys, longestList, onDemand } from "./sort_by_keys.ts";
import { textRanks } from "./text_ranks.ts";

function textKey(column: TextColumn): Key {
  const ranks = column.order ? orderedRanks(column) : textRanks(column.dictionary);
  return (rows) => {
    const keys = new Uint32Array(rows.length);
    rowLoops.lookUp(keys, ranks.subarray(1), gather(column.codes, rows), ranks[0]);
    return keys;
  };
}

function* numberKeys(values: Numbers): Generator<Key> {
  yield keyOf(values);
  if ((values as Float64Array).includes(-Infinity)) {
    yield computedKey((row) => Number(!Number.isNaN(values[row])));
  }
}

/** A sparse vector goes by its list of indices, then its list of values; a prefix comes first. */
function* partKeys(part: VectorPart): Generator<Key> {
  if (part.kind === "oneHot") return yield keyOf(part.slots);
  if (part.kind === "dense") {
    const { values, width } = part;
    for (let i = 0; i < width; i++) yield computedKey((row) => values[row * width + i]);
    return;
  }
  const { offsets, indices, values } = part;
  const length = longestList(offsets);
  for (const list of [indices, values]) {
    for (let i = 0; i < length; i++) {
      yield computedKey((row) => offsets[row] + i < offsets[row + 1] ? list[offsets[row] + i] : -1);
    }
  }
}

function* keysOf(table: Table): Generator<Key> {
  for (const name of table.names) {
    const column = table.column(name);
    if ("sortGroups" in column && column.sortGroups) yield keyOf(column.sortGroups);
    if (column.type === "text") yield textKey(column);
    else if (column.type !== "vector") yield* numberKeys(column.values);
    else for (const part of column.parts) yield* partKeys(part);
  }
}

/** Spark's order of rows: by all columns, left to right, ascending, missing first. */
export function tableKeys(table: Table): Keys {
  return onDemand(keysOf(table));
}
