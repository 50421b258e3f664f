/** Tells the encoding of text that is not valid UTF-8. */
import { Buffer, isUtf8 } from "node:buffer";
import { analyse } from "chardet";
import { decodeStrictly, PLAUSIBILITY } from "./plausibility.ts";

/** Below this, text does not read as the language of an encoding. */
const MIN_PLAUSIBILITY = 0.7;
/** Encodings that are about equally plausible are told apart by the training data, or by chardet. */
const MARGIN = 0.1;
/** chardet's confidence, out of 100, from which it is believed. */
const MIN_CONFIDENCE = 30;
/** Other alphabets that chardet knows, under the names of their Windows supersets. */
const ALPHABETS: Readonly<Record<string, string>> = {
  el: "windows-1253",
  he: "windows-1255",
  ar: "windows-1256",
  th: "windows-874",
};

function isLetter(byte: number | undefined): boolean {
  return byte !== undefined && (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

function isLowerCase(byte: number | undefined): boolean {
  return byte !== undefined && byte >= 0x61 && byte <= 0x7a;
}

/** Excel on a Mac puts its accents where Windows has signs and capitals that follow no letter. */
function isMacRoman(bytes: Uint8Array): boolean {
  const isAccent = (byte: number): boolean => byte >= 0x87 && byte <= 0x90;
  return bytes.some((byte, at) => isAccent(byte) && isLowerCase(bytes[at - 1])) &&
    !bytes.some((byte) => byte >= 0xe0);
}

/**
 * The shares of the high bytes that are UTF-8, and that come in runs, as in non-Latin scripts. The
 * accents of Western languages stand alone or in pairs among letters.
 */
function surveyRuns(bytes: Uint8Array): { utf8: number; inRuns: number } {
  let inRuns = 0, utf8 = 0, all = 0;
  for (let start = 0, end = 0; start < bytes.length; start = ++end) {
    while (bytes[end] >= 0x80) end++;
    if (end === start) continue;
    const run = bytes.subarray(start, end);
    const inWord = isLetter(bytes[start - 1]) || isLetter(bytes[end]);
    all += run.length;
    if (isUtf8(run)) utf8 += run.length;
    // A no-break space stands before `€` and within `« »`.
    if (run.includes(0xa0) && run.length <= 3) continue;
    if (run.length > (inWord ? 2 : 1)) inRuns += run.length;
    // Common Big5 characters look like a sign such as `¦` and then a letter.
    else if (run[0] >= 0xa4 && run[0] <= 0xa9 && bytes[end] >= 0x40) inRuns++;
  }
  return { utf8: utf8 / all, inRuns: inRuns / all };
}

/** chardet's candidates, judged by the words with high bytes alone: digits would dilute them. */
function detectedByLibrary(bytes: Uint8Array): { name: string; lang?: string }[] {
  const words = Buffer.from(bytes).toString("latin1").split(/[^A-{}-\xff]+/)
    .filter((word) => /[\x80-\xff]/.test(word));
  return analyse(Buffer.from(` ${words.join(" ")} `, "latin1"))
    .filter(({ confidence }) => confidence >= MIN_CONFIDENCE)
    .map(({ name, lang }) => ({ name: name.toLowerCase(), lang }));
}

/** The encodings in which the bytes read best as Chinese, Japanese, Korean or Cyrillic text. */
function plausibleEncodings(bytes: Uint8Array, complete: boolean, inRuns: boolean): string[] {
  const scores = Object.entries(PLAUSIBILITY).map(([name, plausibility]) => {
    const text = decodeStrictly(bytes, name, complete) ?? "";
    // An accent and the letter after it often make one valid character, but seldom two in a row.
    const score = (inRuns ? /\P{ASCII}/u : /\P{ASCII}{2}/u).test(text) ? plausibility(text) : 0;
    return { name, score };
  });
  const best = Math.max(...scores.map(({ score }) => score));
  return scores.filter(({ score }) => score >= Math.max(MIN_PLAUSIBILITY, best - MARGIN))
    .map(({ name }) => name);
}

/** The likeliest encoding, if there is one. `trained` is that of the training data. */
export function guessEncoding(
  bytes: Uint8Array,
  complete: boolean,
  trained?: string,
): string | undefined {
  const { utf8, inRuns } = surveyRuns(bytes);
  const plausible = plausibleEncodings(bytes, complete, inRuns > 0.5);
  // Mostly UTF-8, so the stray bytes are the error, and decoding will locate them.
  if (utf8 > (plausible.length > 0 ? 0.9 : 0.5)) return "utf-8";
  const hint = trained === "gbk" ? "gb18030" : trained;
  const decodes = hint && !hint.startsWith("utf-") && decodeStrictly(bytes, hint, complete);
  const western = plausible.length === 0 && inRuns <= 0.5;
  if (western && isMacRoman(bytes)) return "macintosh";
  const isLatin = decodes && !/[^\p{sc=Latin}\p{sc=Common}\p{Co}]/u.test(decodes);
  if (western) return isLatin && hint !== "macintosh" ? hint : "windows-1252";
  // A few words may look more like another language than they are.
  if (decodes && !isLatin && (PLAUSIBILITY[hint]?.(decodes) ?? 1) >= 0.5) return hint;
  const detected = detectedByLibrary(bytes);
  const alphabet = ALPHABETS[detected[0]?.lang ?? ""];
  if (alphabet && decodeStrictly(bytes, alphabet, complete)) return alphabet;
  const confirmed = detected.find(({ name }) => plausible.includes(name))?.name ?? plausible[0];
  // Traditional characters and names are rare in GBK, but other text seldom decodes as it at all.
  return confirmed ?? (decodeStrictly(bytes, "gb18030", complete) ? "gb18030" : undefined);
}
