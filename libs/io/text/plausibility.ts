/**
 * How much decoded text looks like the language of its encoding, from 0 to 1. chardet needs running
 * prose, but a table may hold only a few distinct words; these scores work on those.
 */

/** The commonest of Korean's 2,350 syllables. Chinese that is decoded as Korean seldom has them. */
const COMMON_HANGUL = "가각간갈감강같개객거건걸검것게겨격견결경계고곡공과관광교구국군권귀규균그근" +
  "글금급기긴길김까나난날남납내너네년노농높누뉴는능니님다단달담답당대더던데도독동되된두드득든들" +
  "등디때또라락란람랑래략량러런럼레려력련령례로록론료루류률르른를름리린림립마만많말망매머먹메며" +
  "면명모목무문물미민바박반받발방배백버번범법변별병보복본봉부북분불브비사산살삼상새색생서석선설" +
  "성세소속손송수숙순술스습승시식신실심십싸써아악안않알암압았애액야약양어언얼업없었에여역연열였" +
  "영예오온올와완왕외요용우운울움원월위유육율으은을음응의이익인일임입있자작잔장재저적전절점접정" +
  "제져조족존종좋좌주죽준중즈증지직진질집짜차착찬참창채책처천철청체초총최추축출충취측층치친카코" +
  "크키타탁탄태택터테토통퇴투트특티파판패퍼페편평포폭표품프피필하학한할함합항해했행향허험혁현혈" +
  "협형호혼홍화확환활황회효후휴흥희히";
/** These make up about 80% of the letters of Russian, Ukrainian and Bulgarian. */
const COMMON_CYRILLIC = "оеаинтсрвлкмдпуі";

const LONE_AMONG_LETTERS = /(?<=[a-z])\P{ASCII}(?!\P{ASCII})|(?<!\P{ASCII})\P{ASCII}(?=[a-z])/gu;

/** The text, unless it has bytes that the encoding does not assign. */
export function decodeStrictly(
  bytes: Uint8Array,
  encoding: string,
  complete: boolean,
): string | undefined {
  const text = new TextDecoder(encoding).decode(bytes, { stream: !complete });
  return /[\ufffd\x80-\x9f\p{Co}]/u.test(text) ? undefined : text;
}

/** The characters with these first bytes, and a second byte from `firstTrail` on. */
function region(encoding: string, firstTrail: number, ...leads: [number, number][]): Set<string> {
  const bytes: number[] = [];
  for (const [from, to] of leads) {
    for (let lead = from; lead <= to; lead++) {
      for (let trail = firstTrail; trail < 0xff; trail++) bytes.push(lead, trail, 0x20);
    }
  }
  return new Set(new TextDecoder(encoding).decode(Uint8Array.from(bytes)));
}

/** The share of the distinct characters that are common, and not only found within Latin words. */
function shareOf(text: string, common: ReadonlySet<string>): number {
  const all = new Set(text.replace(/\p{ASCII}+/gu, ""));
  const apart = new Set(text.replace(LONE_AMONG_LETTERS, " "));
  return [...all].filter((sign) => apart.has(sign) && common.has(sign)).length / all.size;
}

/** Each standard puts its signs, its kana and its frequent characters in rows of their own. */
function byRegion(...where: Parameters<typeof region>): (text: string) => number {
  return (text) => shareOf(text, region(...where));
}

function korean(text: string): number {
  const signs = region("euc-kr", 0xa1, [0xa1, 0xa3]);
  // About nine in ten distinct syllables of a short text are common ones.
  return shareOf(text, new Set([...COMMON_HANGUL, ...signs])) / 0.9;
}

function cyrillic(text: string): number {
  const words = [...new Set(text.match(/(?:[a-zA-Z]|\P{ASCII})+/gu))].filter((word) =>
    /\P{ASCII}/u.test(word)
  );
  const isWord = (word: string): boolean =>
    /^[«№“]?(?=\p{sc=Cyrillic}+[»”]?$)(\p{Lu}?\p{Ll}*|\p{Lu}+)[»”]?$/u.test(word);
  const letters = [...words.filter(isWord).join("").toLowerCase()];
  const common = letters.filter((letter) => COMMON_CYRILLIC.includes(letter)).length;
  // Read in another Cyrillic encoding, small letters turn into capitals.
  const capitals = words.filter((word) => word === word.toUpperCase()).length / words.length;
  return Math.min(1, common / words.join("").length / 0.75) * (1 - 0.2 * capitals);
}

/** In order of preference among equals. */
export const PLAUSIBILITY: Readonly<Record<string, (text: string) => number>> = {
  "euc-kr": (text) => Math.min(1, korean(text)),
  "gb18030": byRegion("gb18030", 0xa1, [0xa1, 0xa3], [0xb0, 0xd7]),
  "shift_jis": byRegion("shift_jis", 0x40, [0x81, 0x83], [0x88, 0x98]),
  "euc-jp": byRegion("euc-jp", 0xa1, [0xa1, 0xa5], [0xb0, 0xcf]),
  "big5": byRegion("big5", 0x40, [0xa1, 0xa2], [0xa4, 0xc6]),
  "windows-1251": cyrillic,
  "koi8-r": cyrillic,
  "ibm866": cyrillic,
};
