/** Translates Java's regular expressions, which Spark's are, where RE2 spells them otherwise. */
import { quoted, type UserError } from "@perspec/diagnostics";
import { expressionError } from "../errors.ts";

/** What goes between square brackets. Java's `\s` has the vertical tab, and RE2's does not. */
const CLASSES: Readonly<Record<string, string>> = {
  s: "\\t-\\r ",
  h: " \\t\u00a0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000",
  v: "\\n-\\r\u0085\u2028\u2029",
};
const NOT_SPACE = "\\x00-\\x08\\x0e-\\x1f\\x21-\u{10ffff}";
const NOT_LINE_END = "[^\\n\\r\u0085\u2028\u2029]";
const POSIX = /^(Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)$/;

const TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[pP]\{\w+\}|(?:\\u[\da-fA-F]{4})+|\\[^]|\(\?[a-zA-Z-]+[:)]|\(\?<?[=!]|&&|\[\^?\]?|[^]/gu;

export function invalidRegex(pattern: string, cause: string, hint?: string): UserError {
  const message = `The regular expression ${quoted(pattern)} ${cause}`;
  return expressionError("invalid-regex", undefined, message, { hint, data: { pattern } });
}

/** A character as itself, in a spelling that RE2 and JavaScript share. */
function literal(character: string): string {
  const isSign = /[ -/:-@[-`{-~]/.test(character);
  return isSign ? `\\x${character.charCodeAt(0).toString(16)}` : character;
}

function translateEscape(token: string, inClass: boolean): string {
  const bracketed = (items: string, not = ""): string => inClass ? items : `[${not}${items}]`;
  const letter = token[1];
  if (Object.hasOwn(CLASSES, letter)) return bracketed(CLASSES[letter]);
  if (letter === "S") return bracketed(NOT_SPACE);
  if (letter === "Q") return Array.from(token.slice(2).replace(/\\E$/, ""), literal).join("");
  if (letter === "u" && token.length > 2) {
    const units = token.split("\\u").slice(1).map((hex) => parseInt(hex, 16));
    return Array.from(String.fromCharCode(...units), literal).join("");
  }
  if (/p/i.test(letter) && token.length > 2) {
    const name = token.slice(3, -1);
    if (POSIX.test(name)) return bracketed(`[:${letter === "P" ? "^" : ""}${name.toLowerCase()}:]`);
    return `\\${letter}{${name.replace(/^Is/, "").replace(/^Alphabetic$|^Letter$/, "L")}}`;
  }
  return /[A-Za-z\d]/.test(letter) ? token : literal(token.slice(1));
}

/** The same pattern in RE2's syntax. Throws at what cannot be matched in linear time. */
export function javaToRe2(pattern: string): string {
  let inClass = false;
  let dotMatchesAll = false;
  return pattern.replace(TOKEN, (token) => {
    if (/^\\[1-9k]$/.test(token) || (!inClass && /^\(\?<?[=!]$/.test(token))) {
      const what = token[0] === "(" ? "a lookahead or lookbehind" : "a backreference";
      const hint = "Matching takes linear time, which rules these out. Use a group instead.";
      throw invalidRegex(pattern, `has ${what}, which is not supported`, hint);
    }
    if (token[0] === "\\") return token.length > 1 ? translateEscape(token, inClass) : token;
    if (inClass) {
      if (token[0] === "[" || token === "&&") {
        const hint = "Write one class. For a literal [ or &, put a backslash before it.";
        throw invalidRegex(pattern, "has a class within a class, which is not supported", hint);
      }
      inClass = token !== "]";
      return token;
    }
    if (token[0] === "[") inClass = true;
    if (/^\(\?[a-z]*s/.test(token)) dotMatchesAll = true;
    if (token === "." && !dotMatchesAll) return NOT_LINE_END;
    return inClass ? token.replace("]", literal) : token;
  });
}
