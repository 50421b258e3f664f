import { z } from "zod";

/** The platform's name for an encoding, which may be named as Python does. */
export function canonicalEncoding(label: string): string | undefined {
  const usual = label.replace(/^latin[-_]/i, "latin").replace(/^utf[-_]?8[-_]sig$/i, "utf-8")
    .replace(/^cp936$/i, "gbk").replace(/^cp932$/i, "shift_jis")
    .replace(/^cp949$/i, "euc-kr").replace(/^cp950$/i, "big5").replace(/^(euc|koi8)_/i, "$1-");
  try {
    return new TextDecoder(usual).encoding;
  } catch {
    return undefined;
  }
}

export const encodingOption: z.ZodOptional<z.ZodString> = z.string()
  .refine(canonicalEncoding, "There is no such encoding; try utf-8, utf-16, windows-1252 or gbk")
  .optional().describe("The text encoding, such as utf-8, utf-16, windows-1252 or gbk.");
