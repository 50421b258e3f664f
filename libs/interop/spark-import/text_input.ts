import { DEFAULT_MARKERS } from "@perspec/io/cells";
import { MAX_TEXTS, type ModelInput } from "@perspec/runtime";

/** The categories that a text is looked up in, or `free` if it is split or computed with. */
export type TextUse = readonly string[] | "free";

/** A raw column of text, to be read so that no text loses what Spark saw in it. */
export function textInput(name: string, use: TextUse): ModelInput {
  if (use === "free") {
    const reading = { padding: "kept", emptyText: true } as const;
    return { name, type: "text", missingMarkers: [""], reading };
  }
  const texts = new Set(use);
  return {
    name,
    type: "text",
    missingMarkers: DEFAULT_MARKERS.filter((marker) => marker === "" || !texts.has(marker)),
    reading: {
      ...use.some((text) => /^[ \t]|[ \t]$/.test(text)) && { padding: "kept" },
      ...texts.has("") && { emptyText: true },
    },
    ...texts.size <= MAX_TEXTS && { texts: [...texts] },
  };
}
