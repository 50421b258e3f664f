/** A spot in a user's file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The whole line, to show above a caret, and how many characters the caret underlines. */
  readonly excerpt?: { readonly text: string; readonly length: number };
}

/** A path into nested options, such as `["columns", 2]`. */
export type OptionPath = readonly (string | number)[];

/** One mistake. A plugin says what is wrong, by `option` or `cell`; the host turns that into a place. */
export interface Problem {
  /** The cause, without a full stop. */
  readonly message: string;
  /** The cure. */
  readonly hint?: string;
  readonly place?: Place;
  /** The option at fault, within the plugin's own options. */
  readonly option?: OptionPath;
  /** The cell at fault; `row` is its entry in `Table.rowIds`. */
  readonly cell?: { readonly row: number; readonly column: string };
}

/** Something the user should know, which does not stop the work. The message ends with the cure. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** `file:line:column`, as far as they are known. */
export function formatPlace({ file, line, column }: Place): string {
  return line === undefined ? file : `${file}:${line}:${column ?? 1}`;
}

/** A problem on one line, or two with a hint. */
export function formatProblem({ message, hint, place }: Problem): string {
  return `${place ? `${formatPlace(place)}: ` : ""}${message}${hint ? `\n  ${hint}` : ""}`;
}

/** Mistakes in the user's command, experiment or data. They are shown without a stack trace. */
export class UserError extends Error {
  override readonly name = "UserError";
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === "string" ? [{ message: problems }] : [problems].flat();
    super(list.map(formatProblem).join("\n"));
    this.problems = list;
  }

  /** By shape, because a plugin from npm may bring its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "UserError" && "problems" in value;
  }
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
