/** A position in a user's file. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The whole line, to show above a caret, and how many characters the caret underlines. */
  readonly excerpt?: { readonly text: string; readonly length: number };
}

/** A path into nested options, such as `["columns", 2]`. */
export type OptionPath = readonly (string | number)[];

/** `file:line:column`, as far as they are known. */
export function formatLocation({ file, line, column }: Location): string {
  return line === undefined ? file : `${file}:${line}:${column ?? 1}`;
}
