/** What is known of a column's dates: that none is yet to come, or that many may be. */
export type Tense = "past" | "future";

const BIRTH =
  /birth|(?<![a-z])(born|dob)(?![a-z])|geb(urt|oort)|naissance|na[sc]+i(ment|mient|ta)|рожд|urodz|出生|生年|생년|생일/i;
const EXPIRY =
  /expir|matur|(?<![a-z])(due|exp)(?![a-z])|until|deadline|valid.?(to|thr)|ablauf|fällig|échéance|venci|scaden/i;

function withSpaces(name: string): string {
  return name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
}

/** Whether a column with this name holds dates of birth. */
export function isBirthName(name: string): boolean {
  return BIRTH.test(withSpaces(name));
}

/** What a column's name says of its dates. */
export function guessTense(name: string): Tense | undefined {
  return isBirthName(name) ? "past" : EXPIRY.test(withSpaces(name)) ? "future" : undefined;
}
