/** Roughly how many ordinary letters a character is as wide as. SVG cannot measure its text. */
function widthOfCharacter(character: string): number {
  if (character >= "\u2e80") return 2;
  if ("MWmw@%…".includes(character)) return 1.8;
  return character === character.toLowerCase() ? 1 : 1.3;
}

/** Roughly how many ordinary letters a name is as wide as. */
export function widthOf(name: string): number {
  return [...name].reduce((width, character) => width + widthOfCharacter(character), 0);
}

function within(characters: readonly string[], room: number): string[] {
  return characters.filter((character) => (room -= widthOfCharacter(character)) >= 0);
}

/** A name cut to a width: in the middle, since names often share their start or their end. */
export function clipped(name: string, width: number): string {
  const line = name.replace(/\s+/g, " ");
  if (widthOf(line) <= width) return line;
  const room = (width - 1) / 2;
  const tail = within([...line].reverse(), room).reverse();
  return [...within([...line], room), "…", ...tail].join("");
}
