/** The part of saxen that is used here; the package has no types of its own. */
export class Parser {
  on(
    event: "openTag",
    hook: (name: string, attributes: () => Record<string, string>) => void,
  ): this;
  on(event: "closeTag" | "text" | "cdata", hook: (text: string) => void): this;
  on(event: "error", hook: (error: Error) => void): this;
  write(xml: string): this;
  end(): Error | null;
}
