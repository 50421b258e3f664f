import { memoize } from "@perspec/plugin";
import { entryName, type PartOrigin, type VectorColumn } from "@perspec/table";

/** A part's names without its categories, which no longer apply once its values have changed. */
export function keepNames({ name, entryNames }: PartOrigin): PartOrigin {
  return { name, entryNames };
}

/** The entry names of all parts, for one part that replaces them. Cached by the stage's state. */
export const joinedNames = memoize((_state: object, vectors: VectorColumn): PartOrigin => {
  const { parts, width } = vectors;
  if (!parts.some(({ name, entryNames }) => name !== undefined || entryNames)) return {};
  return { entryNames: Array.from({ length: width }, (_, index) => entryName(vectors, index)) };
});
