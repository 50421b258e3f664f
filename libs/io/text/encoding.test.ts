import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { errorOf, lines, read } from "../testing/read.ts";
import { encoded } from "../testing/write.ts";

const UNICODE = ["utf-8", "utf-16le", "utf-16be"];
const WORDS = [
  [["año", "España", "Bogotá"], ["windows-1252", "macintosh"]],
  [["âge", "créée", "été"], ["windows-1252", "macintosh"]],
  [["T(°C)", "5\u00a0€ net", "«\u00a0œuf\u00a0»"], ["windows-1252"]],
  [["ação", "informações", "it’s"], ["windows-1252"]],
  [["职业", "管理", "技术员"], ["gbk"]],
  [["sex", "男", "女"], ["gbk"]],
  [["姓名", "王喆", "張學友"], ["gbk"]],
  [["年齢", "いいえ", "はい"], ["shift_jis", "euc-jp"]],
  [["性別", "男性", "女性"], ["shift_jis"]],
  [["プラン", "ベーシック", "プレミアム"], ["shift_jis", "euc-jp"]],
  [["나이", "아니오", "예"], ["euc-kr"]],
  [["지역", "서울", "부산"], ["euc-kr"]],
  [["姓名", "年齡", "職業"], ["big5"]],
  [["город", "Москва", "Тверь"], ["windows-1251", "koi8-r", "ibm866"]],
  [["ответ", "да", "нет"], ["windows-1251", "koi8-r", "ibm866"]],
];

for (const [[name, ...cells], encodings] of WORDS) {
  Deno.test(`${name} in Unicode and ${encodings.join(" and ")}`, async () => {
    const text = `n;${name}\r\n${lines(6, (i) => `${i};${cells[i % 2]}`)}`;
    const files = [
      ...UNICODE.map((encoding) => [encoding, `\ufeff${text}`]),
      ...[...UNICODE, ...encodings].map((encoding) => [encoding, text]),
    ];
    for (const [encoding, content] of files) {
      const { names, rows, said } = await read(encoded(content, encoding));
      assert.deepEqual([names[1], rows[0][1], rows[1][1]], [name, ...cells], encoding);
      assert.equal(/Guessed the encoding/.test(said), !UNICODE.includes(encoding));
    }
  });
}

Deno.test("the first accent may come after megabytes", async () => {
  const text = `n,word\n${lines(200_000, (i) => `${i},plain`)}1,café\n`;
  assert.deepEqual((await read(encoded(text, "windows-1252"))).rows.at(-1), [1, "café"]);
});

Deno.test("an unclear encoding is not guessed at, and encoding settles it", async () => {
  const bytes = encoded("ЧШЩ,y\n1,2\n", "iso-8859-5");
  assert.match(await errorOf(bytes), /:1:1: .*unclear[^]*set encoding/);
  assert.deepEqual((await read(bytes, { encoding: "iso-8859-5" })).names, ["ЧШЩ", "y"]);
  assert.match(await errorOf("a\n1\n", { encoding: "klingon" }), /no such encoding/);
});

Deno.test("new rows are read in the training data's encoding, unless they show another", async () => {
  const { reading } = await read(encoded("city\nŁódź\n", "windows-1250"), { encoding: "cp1250" });
  for (
    const [word, encoding] of [["Łódź", "windows-1250"], ["Łódź", "utf-8"], ["東京都", "shift_jis"]]
  ) {
    assert.deepEqual((await read(encoded(`city\n${word}\n`, encoding), { reading })).rows, [[
      word,
    ]]);
  }
});

Deno.test("a stray byte in UTF-8 is shown at its location", async () => {
  const bytes = Buffer.concat([Buffer.from("año,país\n1,Perú\n2,x"), Buffer.of(0xe9, 10)]);
  assert.match(await errorOf(bytes), /:3:4: These bytes are not utf-8/);
});
