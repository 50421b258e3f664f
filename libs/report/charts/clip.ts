/** A character's rough width, in lower-case letters. There is no browser here to measure text. */
function characterWidth(character: string): number {
  if (character >= "\u2e80") return 2;
  if ("MWmw@%…".includes(character)) return 1.8;
  return character === character.toLowerCase() ? 1 : 1.3;
}

/** A name's rough width, in lower-case letters. */
export function estimateWidth(name: string): number {
  return [...name].reduce((width, character) => width + characterWidth(character), 0);
}

function takeWidth(characters: readonly string[], room: number): string[] {
  return characters.filter((character) => (room -= characterWidth(character)) >= 0);
}

/** A name cut to a width: in the middle, since names often share their start or their end. */
export function clipMiddle(name: string, width: number): string {
  const line = name.replace(/\s+/g, " ");
  if (estimateWidth(line) <= width) return line;
  const room = (width - 1) / 2;
  const tail = takeWidth([...line].reverse(), room).reverse();
  return [...takeWidth([...line], room), "…", ...tail].join("");
}
