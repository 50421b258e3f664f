/** Markup that is safe to put in a page. */
export class Html {
  constructor(readonly markup: string) {}
}

/** A value that a template accepts. `false` and `undefined` render as nothing. */
export type Content = Html | string | number | false | undefined | readonly Content[];

function toMarkup(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(toMarkup).join("");
  return String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template in which every value stays text, unless it is `Html` already. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  const unindented = parts.map((part) => part.replace(/\n\s*/g, "\n"));
  return new Html(unindented.map((part, i) => part + toMarkup(values[i])).join(""));
}
