import { displayWidth } from "./text.ts";

/** Words and numbers, each with the punctuation that follows it. */
const TOKEN = /[\p{L}\p{N}]+[^\p{L}\p{N}]*|[^\p{L}\p{N}]+/gu;

/**
 * Shortens names that are wider than `width` by leaving out only what they all share. The word
 * before a difference is kept, because it says what differs. A name can therefore stay too wide.
 */
export function distinctNames(names: readonly string[], width: number): readonly string[] {
  if (names.length < 2 || names.every((name) => displayWidth(name) <= width)) return names;
  const tokens = names.map((name): string[] => name.match(TOKEN) ?? []);
  const isShared = (token: string): boolean =>
    !/^\d/.test(token) && tokens.every((other) => other.includes(token));
  if (new Set(tokens.map((own) => own.filter(isShared).join(""))).size > 1) return names;
  const short = tokens.map((own) =>
    own.map((token, i) => isShared(token) && isShared(own[i + 1] ?? token) ? "…" : token)
      .join("").replace(/…+/g, "…")
  );
  return new Set(short).size === new Set(names).size ? short : names;
}
