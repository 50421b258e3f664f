/** Amounts of money and percentages: `$1,234.50`, `1.234,50 €`, `(3.50)`, `25.6%`. */
import { asciiForm, type DecimalMark, parseNumber } from "./spelling.ts";

const CODES = "USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|INR|KRW|RUB|BRL|MXN|ARS|CLP|COP|SEK|NOK|" +
  "DKK|PLN|CZK|HUF|RON|TRY|ZAR|SGD|HKD|TWD|THB|IDR|MYR|VND|AED|SAR|ILS|UAH|NGN|EGP";
const UNIT = String.raw`(?:US|AU?|CA?|NZ|HK|NT|MX|[RS])?\$|\p{Sc}|[%％]|${CODES}|` +
  String.raw`Rs\.?|Rp\.?|kr\.?|Fr\.|zł|Kč|Ft|lei|TL|руб\.?|грн\.?|[元円원]`;
const SIGN = "[-+−(]?";
const AMOUNT = new RegExp(
  String.raw`^(${SIGN}) ?(${UNIT})? ?(${SIGN})([.,]?\d(?:[\d.,'’ ]*\d)?)([.,][-–])?` +
    String.raw`([-)]?) ?(${UNIT})?([-)]?)$`,
  "u",
);
const SYNONYMS: Readonly<Record<string, string>> = {
  ...{ USD: "$", US$: "$", EUR: "€", GBP: "£", INR: "₹", Rs: "₹", KRW: "₩", 원: "₩" },
  ...{ JPY: "¥", CNY: "¥", RMB: "¥", 元: "¥", 円: "¥", RUB: "₽", руб: "₽", BRL: "R$" },
};

export interface Amount {
  /** A currency or `%`; empty for a number that only has an accounting sign. */
  readonly unit: string;
  readonly digits: string;
  readonly negative: boolean;
}

/** The parts of an amount. Undefined for any other text, and so for a plain number. */
export function splitAmount(text: string): Amount | undefined {
  const ascii = text.length <= 64 ? asciiForm(text) : "";
  // The pattern takes milliseconds to compile, so it is only tried on text with a digit.
  const match = /\d/.test(ascii) && AMOUNT.exec(ascii);
  if (!match) return undefined;
  const [, outer, before, inner, digits, noCents, close, after, end] = match;
  const signs = (outer + inner + close + end).replace("−", "-");
  if ((before && after) || !["", "+", "-", "()"].includes(signs)) return undefined;
  const written = (before ?? after ?? "").normalize("NFKC").replace(/\.$/, "");
  // `(1)` and `2-` are more likely a footnote and a grade.
  if (!written && !noCents && !((close || end) && /[.,]/.test(digits))) return undefined;
  return { unit: SYNONYMS[written] ?? written, digits, negative: signs === "-" || signs === "()" };
}

/** An amount's value with this decimal mark, or NaN. 25.6% is 0.256, as a workbook holds it. */
export function amountValue({ unit, digits, negative }: Amount, mark: DecimalMark): number {
  let value = parseNumber(digits, mark);
  if (unit === "%") {
    // Dividing by 100 would round twice.
    const [mantissa, exponent] = value.toExponential().split("e");
    value = Number(`${mantissa}e${Number(exponent) - 2}`);
  }
  return negative ? 0 - value : value;
}

/** Whether amounts in a currency are nearly always written with a decimal point. */
export function usesPoint(unit: string): boolean {
  return /^(?!R\$)([A-Z]*\$|[£¥₹₩]|CHF|AUD|CAD)$/.test(unit);
}

/** Whether an amount may stand in a column of this unit. Plain numbers can take any currency. */
export function fitsUnit(unit: string, columnUnit: string | undefined): boolean {
  return unit === "" || unit === columnUnit || (!columnUnit && unit !== "%");
}
