// deno-lint-ignore-file no-control-regex
import { UserError } from "@perspec/diagnostics";

const UNPACK = "Unpack it, or use gzip.";

/** Each pattern matches the first bytes, decoded as Latin-1. */
const UNSUPPORTED: readonly (readonly [mark: RegExp, what: string, hint: string])[] = [
  [/^\xd0\xcf\x11\xe0/, "an old .xls workbook, or one with a password", "Save it as .xlsx or CSV."],
  [/^BZh\d1AY/, "packed with bzip2", UNPACK],
  [/^\xfd7zXZ/, "packed with xz", UNPACK],
  [/^\x28\xb5\x2f\xfd/, "packed with Zstandard", UNPACK],
  [/^(7z\xbc\xaf|Rar!\x1a|[^]{257}ustar[ \0])/, "an archive", "Unpack it."],
  [/^ARROW1\0/, "in the Arrow or Feather format", "Save it as Parquet."],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "UTF-32 text", "Save it as UTF-8."],
  [
    /^\s*<(!doctype |html[ >])/i,
    "a web page",
    "Download the raw file and not the page that shows it.",
  ],
  [/^<\?xml /, "XML", "Save it as .xlsx or CSV."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Fetch the data with git lfs pull."],
];

/** Rejects a well-known format that has no reader, before it is mistaken for text. */
export function rejectUnsupportedFormat(head: Uint8Array, file: string): void {
  const start = String.fromCharCode(...head);
  const [, what, hint] = UNSUPPORTED.find(([mark]) => mark.test(start)) ?? [];
  if (what) {
    throw new UserError({
      code: "unsupported-format",
      message: `The file is ${what}`,
      hint,
      location: { file },
    });
  }
}
