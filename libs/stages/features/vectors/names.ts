import { entryName, type PartOrigin, type VectorColumn } from "@perspec/table";
import { memoize } from "../memoize.ts";

/** What still holds of a part once its values have changed: they are no longer categories. */
export function namesOf({ name, entryNames }: PartOrigin): PartOrigin {
  return { name, entryNames };
}

/** The names for one part that stands for all of these. They are kept with the stage's `state`. */
export const joinedNames = memoize((_state: object, vectors: VectorColumn): PartOrigin => {
  const { parts, width } = vectors;
  if (!parts.some(({ name, entryNames }) => name !== undefined || entryNames)) return {};
  return { entryNames: Array.from({ length: width }, (_, index) => entryName(vectors, index)) };
});
