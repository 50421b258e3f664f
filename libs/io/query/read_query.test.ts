import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import * as fc from "fast-check";
import { lines } from "../testing/read.ts";
import { problemOf, query } from "./testing/query.ts";

const CUSTOMERS = "id,region,churned\n1,north,yes\n2,south,no\n3,north,no\n";
const ORDERS = "customer;amount;placed\n1;2,5;31.01.2024\n1;4,5;01.02.2024\n2;1,0;15.02.2024\n";
const SHOP = { customers: CUSTOMERS, orders: ORDERS };
const BY_CUSTOMER = `
  SELECT c.*, count(o.amount) AS orders, max(o.placed) AS last
  FROM customers c LEFT JOIN orders o ON o.customer = c.id GROUP BY ALL ORDER BY id;`;

const typesOf = ({ reading }, name) => reading.query.tables[name].columns.map((c) => c.sqlType);

Deno.test("a query sees its tables as the readers detect them", async () => {
  const result = await query(BY_CUSTOMER, SHOP);
  assert.deepEqual(result.rows, [
    [1, "north", "yes", 2, "2024-02-01"],
    [2, "south", "no", 1, "2024-02-15"],
    [3, "north", "no", 0, null],
  ]);
  assert.deepEqual(typesOf(result, "orders"), ["BIGINT", "DOUBLE", "DATE"]);
  assert.match(result.notes[0].location.file, /table1$/);
});

Deno.test("every cell comes back from SELECT * as it went in", async () => {
  // Most lie in the years by which dates are detected, and some in 9999.
  const instant = fc.integer({ min: -1e10, max: 7e9 }).map((s) => s % 11 === 5 ? 253402300799 : s);
  const time = instant.chain((seconds) =>
    fc.integer({ min: 1, max: 999 }).map((micros) =>
      new Date(1000 * seconds).toISOString().slice(0, -1).replace("T", " ") +
      String(micros).padStart(3, "0")
    )
  );
  const cells = [
    fc.maxSafeInteger(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    fc.boolean(),
    fc.string({ unit: "grapheme", maxLength: 12 }).map((text) => `<${text}>`),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String),
    time,
    fc.tuple(fc.integer(), fc.constant(0.5)),
  ];
  const row = fc.tuple(...cells.map((cell) => fc.option(cell)));
  const first = [1, 0.5, true, "a", "9007199254740993", "2024-01-31 07:08:09", [1, 2]];
  // More than a vector's rows, and more distinct texts than a dictionary holds as strings.
  for (const count of [3, 6000]) {
    const rows = [first, ...await fc.sample(row, { seed: count, numRuns: count })];
    const content = lines(rows.length, (i) => JSON.stringify({ ...rows[i] }));
    const result = await query("SELECT * FROM t", { t: content });
    assert.deepEqual(
      typesOf(result, "t"),
      ["BIGINT", "DOUBLE", "BOOLEAN", "VARCHAR", "BIGINT", "TIMESTAMP", "DOUBLE[]"],
    );
    const withNulls = result.rows.map((cells) =>
      cells.with(6, isNaN(cells[6][0]) ? null : cells[6])
    );
    assert.deepEqual(withNulls, rows);
  }
});

Deno.test("two scans of one table each get their own rows, over many vectors", async () => {
  const count = 7000;
  const cells = (i) => [i, i % 3 ? i / 2 : null, i % 5 ? `a text of many bytes ${i % 9}` : null];
  const t = `id,x,note\n${lines(count, (i) => cells(i).join())}`;
  const { rows } = await query(
    `SELECT a.*, b.x AS y, b.note AS other FROM t a JOIN t b ON a.id = 6999 - b.id ORDER BY 1`,
    { t },
  );
  assert.deepEqual(
    rows,
    Array.from({ length: count }, (_, i) => [...cells(i), ...cells(count - 1 - i).slice(1)]),
  );
});

Deno.test("aggregates, windows and as-of joins equal those computed row by row", async () => {
  const order = fc.record({
    customer: fc.integer({ min: 1, max: 5 }),
    day: fc.integer({ min: 1, max: 28 }),
    amount: fc.option(fc.integer({ min: -99, max: 99 }).map((x) => x / 4)),
  });
  const orders = fc.uniqueArray(order, { selector: (o) => `${o.customer} ${o.day}`, minLength: 3 });
  const date = (day) => `2024-02-${String(day).padStart(2, "0")}`;
  const sql = `
    SELECT sum(o.amount) OVER w, count(*) OVER w, o.placed - before.placed
    FROM o ASOF LEFT JOIN o before ON o.customer = before.customer AND o.placed > before.placed
    WINDOW w AS (PARTITION BY o.customer ORDER BY o.placed
      RANGE BETWEEN INTERVAL 7 DAYS PRECEDING AND INTERVAL 1 DAY PRECEDING)
    ORDER BY o.n`;
  await fc.assert(
    fc.asyncProperty(orders, async (rows) => {
      const content = "n,customer,placed,amount\n" +
        lines(rows.length, (i) => [i, rows[i].customer, date(rows[i].day), rows[i].amount]);
      const expected = rows.map(({ customer, day }) => {
        const past = rows.filter((other) => other.customer === customer && other.day < day);
        const week = past.filter((other) => other.day >= day - 7);
        const amounts = week.flatMap(({ amount }) => amount ?? []);
        return [
          amounts.length > 0 ? amounts.reduce((a, b) => a + b) : null,
          week.length,
          past.length > 0 ? day - Math.max(...past.map((other) => other.day)) : null,
        ];
      });
      assert.deepEqual((await query(sql, { o: content })).rows, expected);
    }),
    { seed: 1, numRuns: 8 },
  );
});

Deno.test("a result's types become cells without losing a digit", async () => {
  const cases = {
    "1.10::DECIMAL(5, 2)": 1.1,
    "12345678901234567890::DECIMAL(30, 2)": "12345678901234567890",
    "-9007199254740991::HUGEINT": -9007199254740991,
    "'-infinity'::TIMESTAMP": "-infinity",
    "18446744073709551617::HUGEINT": "18446744073709551617",
    "200::UTINYINT": 200,
    "0.1::FLOAT": Math.fround(0.1),
    "'nan'::DOUBLE": null,
    "1 / 0.0": Infinity,
    "NULL::BOOLEAN": null,
    "DATE '1899-12-31'": "1899-12-31",
    "'infinity'::DATE": "infinity",
    "TIMESTAMPTZ '2024-01-31 12:00:00+02'": "2024-01-31 10:00:00",
    "'1969-12-31 23:59:59.123456789'::TIMESTAMP_NS": "1969-12-31 23:59:59.123456789",
    "'2024-01-31 07:08:09'::TIMESTAMP_S": "2024-01-31 07:08:09",
    "'2024-01-31 07:08:09.5'::TIMESTAMP_MS": "2024-01-31 07:08:09.500",
    "TIME '01:00:00.5'": 3600.5,
    "INTERVAL '-1 day 2 seconds'": -86398,
    "epoch(INTERVAL 14 MONTH)": 365.25 * 86400 + 60 * 86400,
    "INTERVAL 14 MONTH": 365.25 * 86400 + 60 * 86400,
    "'NA'": "NA",
    "''": "",
    "'b'::ENUM('a', 'b')": "b",
    "[1.5, 2]": [1.5, 2],
  };
  const { rows } = await query(`SELECT ${Object.keys(cases)}`);
  assert.deepEqual(rows, [Object.values(cases)]);
  const nested = await query(`
    SELECT s, 1 AS a, 2 AS a, 3 AS a_2 FROM (VALUES ({ x: 1, y: { z: 'u' } }), (NULL)) t(s)`);
  assert.deepEqual(nested.names, ["s.x", "s.y.z", "a", "a_3", "a_2"]);
  assert.deepEqual(nested.rows, [[1, "u", 1, 2, 3], [null, null, 1, 2, 3]]);
  assert.equal((await problemOf("SELECT ['a'] AS words")).data.column, "words");
  assert.equal(
    (await problemOf("SELECT range(i + 1) AS r FROM range(3) t(i)")).code,
    "nested-column",
  );
});

Deno.test("text is taken for dates only where it is sure, and a cell that is none is located", async () => {
  const content = "iso,zoned,open,short,month,code,kept\n" +
    "2024-01-31,2024-01-31T23:00:00-02:00,01/02/2024,31.01.24,2024-01,007,2024-01-31\n" +
    "2024-02-01,2024-02-01T00:30:00Z,03/01/2024,15.02.24,2024-02,010,2024-02-01\n";
  const t = { content, types: { kept: "text" } };
  const result = await query("SELECT zoned, open, short FROM t ORDER BY zoned", { t });
  assert.deepEqual(typesOf(result, "t"), ["DATE", "TIMESTAMP", ...Array(5).fill("VARCHAR")]);
  assert.deepEqual(result.rows.map(([time]) => time), [
    "2024-02-01 00:30:00",
    "2024-02-01 01:00:00",
  ]);
  assert.deepEqual(result.warnings.map(({ data }) => data.column), ["open", "short"]);
  assert.deepEqual((await query("SELECT iso FROM t", { t })).warnings, []);

  const spoilt = { t: `n,day\n${lines(9, (i) => `${i},2024-02-${23 + i}`)}` };
  const { code, location, data } = await problemOf("SELECT max(day) FROM t", spoilt);
  assert.deepEqual([code, location.line, data.text], ["sql-type-mismatch", 9, "2024-02-30"]);
  assert.deepEqual((await query("SELECT count(*), max(n) FROM t", spoilt)).rows, [[9, 8]]);
});

Deno.test("names and cells stay text in the query", async () => {
  const [table, column, cell] = ['t"; DROP', "a\"' --", "'); SELECT 1; --"];
  const quote = (name) => `"${name.replaceAll('"', '""')}"`;
  const content = JSON.stringify({ [column]: cell });
  const result = await query(`SELECT * FROM ${quote(table)} -- all`, { [table]: content });
  assert.deepEqual([result.names, result.rows], [[column], [[cell]]]);
});

Deno.test("an error marks its place in the query", async () => {
  const cases = [
    ["SELECT 'é😀', amont FROM orders", "amont", /no column "amont"/, /"amount"/],
    ["SELECT o.amont FROM orders o", "o.amont", /no column "amont"/, /"amount"/],
    ["SELECT * FROM ordes", "ordes", /"ordes" is none/, /"orders"/],
    ["SELECT 1 FROM orders\nGROUP customer", "customer", /syntax error/],
    ["SELECT a.b FROM nested", "a.b", /"a" not found/, /as in "a.b"/],
    ["SELECT amount + region FROM orders, customers", "+", /DOUBLE, VARCHAR/],
    ["SELECT id,\n region::INTEGER FROM customers", "::INTEGER", /'north'/],
  ];
  for (const [sql, marks, message, hint] of cases) {
    const problem = await problemOf(sql, { ...SHOP, nested: '{"a": {"b": 1}}' });
    assert.deepEqual([problem.option, problem.marks], [["sql"], marks]);
    assert.match(problem.message, message);
    if (hint) assert.match(problem.hint, hint);
  }
  const twins = { t: "a,A,b\n1,100,2\n" };
  assert.equal((await problemOf('SELECT "A" FROM t', twins)).code, "ambiguous-column");
  assert.deepEqual((await query("SELECT b FROM t", twins)).rows, [[2]]);
  const dirty = { t: `n,amount\n${lines(20, (i) => `${i},${i === 7 ? "x" : i}`)}` };
  assert.match((await problemOf("SELECT sum(amount) FROM t", dirty)).hint, /table0:9\b.*"x"/);
  assert.equal((await problemOf("SELECT * FROM orders WHERE false", SHOP)).code, "no-rows");
  const { option } = await problemOf("SELECT 1", { t: { content: "a\n1\n", decimal: "?" } });
  assert.deepEqual(option, ["tables", "t", "decimal"]);
});

Deno.test("new tables get the training tables' types, and may lack what the inputs do not need", async () => {
  async function scoring(sql, inputs) {
    const { schema, reading } = await query(sql, SHOP);
    const like = schema.filter(({ name }) => [...inputs, "churned"].includes(name));
    const context = { like, reading, label: "churned", classes: ["no", "yes"] };
    return (tables, how = query) => how(undefined, { ...SHOP, ...tables }, context);
  }
  const unlabelled = { customers: "region,id\nnorth,1\nnorth,3\n" };
  const score = await scoring(BY_CUSTOMER, ["region", "orders", "last"]);
  const early = "customer;amount;placed\n1;3;01.02.2024\n";
  assert.deepEqual(
    (await score({ ...unlabelled, orders: early })).rows,
    [["north", 1, "2024-02-01"], ["north", 0, null]],
  );
  assert.deepEqual((await score({ orders: "customer;amount;placed\n" })).rows[0], [
    "north",
    "yes",
    0,
    null,
  ]);
  assert.equal((await score({ customers: "id,churned\n1,no\n" }, problemOf)).data.column, "region");
  assert.equal(
    (await score({ orders: early.replace("2024", "2024 10:30") }, problemOf)).code,
    "sql-type-mismatch",
  );
  assert.equal(
    (await score({ orders: early.replace("1;", "1,5;") })).warnings[0].code,
    "sql-type-changed",
  );
  const respelt = await score({ orders: "customer;amount;placed\n1;3;12/31/2024\n" });
  assert.deepEqual(respelt.rows[0], ["north", "yes", 1, "2024-12-31"]);
  assert.match(respelt.notes.at(-1).message, /gives 3 rows; "customers" has 3, "orders" has 1/);
  const blank = await score({
    orders: "customer;amount;placed\n1;3;\n",
    customers: "id,region,churned\n1,north,\n",
  });
  assert.deepEqual(blank.warnings.map(({ code, data }) => [code, data.column]), [[
    "input-drift",
    "placed",
  ]]);
  assert.equal((await score({ items: "a\n1\n" }, problemOf)).code, "unknown-table");

  for (
    const sql of [
      "SELECT id AS x, churned FROM customers WHERE churned IS NOT NULL",
      "SELECT count(*) AS x, churned FROM customers GROUP BY region, churned",
      `SELECT churned, count(*) FILTER (churned = 'yes')
        OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 PRECEDING) AS x FROM customers`,
    ]
  ) {
    const { code, data } = await (await scoring(sql, ["x"]))(unlabelled, problemOf);
    assert.deepEqual([code, data.column], ["missing-column", "churned"], sql);
  }
});

Deno.test("a database gives its declared types, and the table of that name or that of training", async () => {
  const folder = mkdtempSync(join(tmpdir(), "perspec-"));
  try {
    const database = new DatabaseSync(join(folder, "shop.db"));
    database.exec("CREATE TABLE a AS SELECT 1 AS x; CREATE TABLE b AS SELECT 2 AS x");
    database.exec(
      `CREATE TABLE times (at_midnight DATETIME, never DATE); CREATE TABLE none (day DATE);
      INSERT INTO times VALUES ('2024-01-31 00:00:00', NULL)`,
    );
    database.close();
    const content = readFileSync(join(folder, "shop.db"));
    const sql = "SELECT a.x, other.x AS y, own.x AS z FROM a, other, own";
    const { rows, schema, reading } = await query(sql, {
      a: { content },
      other: { content, table: "b" },
      own: { content, query: "SELECT 3 AS x" },
    });
    assert.deepEqual(rows, [[1, 2, 3]]);
    const typed = await query("SELECT count(day) FROM times LEFT JOIN none ON day > never", {
      times: { content },
      none: { content },
    });
    assert.deepEqual([typesOf(typed, "times"), typesOf(typed, "none"), typed.rows], [
      ["TIMESTAMP", "DATE"],
      ["DATE"],
      [[0]],
    ]);
    const bare = { a: { content }, other: { content }, own: { content } };
    assert.deepEqual((await query(undefined, bare, { like: schema, reading })).rows, rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
