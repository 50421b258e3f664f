/** Parses a query of Spark SQL into its clauses. */
import { isSameName } from "../dataflow/references.ts";
import { Unknown } from "../interpreter/values.ts";
import type { Span } from "../source/program.ts";
import { Cursor, listOf, textOf, type Token, tokenize, type Tokens } from "./tokens.ts";

export interface TableReference {
  readonly table: string | Statement;
  readonly alias?: string;
}

export interface JoinClause extends TableReference {
  /** As `DataFrame.join` takes it. */
  readonly how: string;
  readonly on?: string;
  readonly using?: readonly string[];
}

export interface SelectClauses {
  readonly isDistinct: boolean;
  readonly items: readonly string[];
  readonly from: TableReference;
  readonly joins: readonly JoinClause[];
  readonly where?: string;
  readonly groupBy?: readonly string[];
  readonly having?: string;
}

export interface Statement {
  readonly with: readonly (readonly [name: string, Statement])[];
  /** The sides of its unions. `isDistinct` is set on the right side of one without `ALL`. */
  readonly parts: readonly { body: SelectClauses | Statement; isDistinct: boolean }[];
  readonly isOrdered: boolean;
}

const JOINS = ["", "INNER ", "CROSS ", "SEMI ", "ANTI ", "LEFT SEMI ", "LEFT ANTI "]
  .concat(["LEFT ", "RIGHT ", "FULL "].flatMap((side) => [side, `${side}OUTER `]))
  .map((kind) => `${kind}JOIN`);

/** What may follow the tables of a `SELECT`. */
const CLAUSES = [
  ...["WHERE", "GROUP BY", "HAVING", "WINDOW", "QUALIFY", "UNION", "INTERSECT", "EXCEPT", "MINUS"],
  ...["ORDER BY", "SORT BY", "CLUSTER BY", "DISTRIBUTE BY", "LIMIT", "OFFSET", ";"],
];
const AFTER_TABLE = [...CLAUSES, ...JOINS, ",", "NATURAL", "LATERAL", "PIVOT", "TABLESAMPLE"];

class Parser {
  private readonly cursor: Cursor;

  constructor(tokens: Tokens, private readonly at: Span) {
    this.cursor = new Cursor(tokens);
  }

  private unexpected(): Unknown {
    const text = this.cursor.next?.text.slice(0, 40);
    return new Unknown(`This SQL is not translated, at ${text ?? "its end"}`, this.at);
  }

  private name(): string {
    if (this.cursor.next?.name === undefined) throw this.unexpected();
    return this.cursor.takeToken()!.name!;
  }

  private group(): Tokens {
    if (!this.cursor.next?.items) throw this.unexpected();
    return this.cursor.takeGroup()!;
  }

  private subquery(): Statement {
    return new Parser(this.group(), this.at).statement();
  }

  /** `name AS (...)`, and more of those after commas. */
  private definitions<T>(read: () => T): [string, T][] {
    const name = this.name();
    this.cursor.take("AS");
    return [[name, read()], ...this.cursor.take(",") ? this.definitions(read) : []];
  }

  private expression(tokens: Tokens): string {
    const hasSubquery = ({ items = [] }: Token): boolean =>
      new Cursor(items).isAt("SELECT", "WITH") !== undefined || items.some(hasSubquery);
    if (!tokens.some(hasSubquery)) return textOf(tokens);
    throw new Unknown("A subquery is translated only in FROM and WITH. Write a join", this.at);
  }

  private table(): TableReference {
    const { cursor } = this;
    const table = cursor.next?.items ? this.subquery() : this.name();
    const hasAlias = cursor.take("AS") ??
      (cursor.next && !cursor.isAt(...AFTER_TABLE, "ON", "USING"));
    return { table, alias: hasAlias ? this.name() : undefined };
  }

  private joins(): JoinClause[] {
    const { cursor } = this;
    const kind = cursor.take(...JOINS, ",");
    if (!kind) return [];
    const join = {
      how: kind.replace(/ |JOIN|,/g, "").toLowerCase() || "inner",
      ...this.table(),
      on: cursor.take("ON") && this.expression(cursor.until(...AFTER_TABLE)),
      using: cursor.take("USING")
        ? listOf(this.group()).map((name) => new Parser(name, this.at).name())
        : undefined,
    };
    return [join, ...this.joins()];
  }

  private select(): SelectClauses {
    const { cursor } = this;
    if (!cursor.take("SELECT")) throw this.unexpected();
    const isDistinct = cursor.take("DISTINCT", "ALL") === "DISTINCT";
    const items = listOf(cursor.until("FROM"));
    if (!cursor.take("FROM")) throw this.unexpected();
    const [from, joins] = [this.table(), this.joins()];
    const [where, groupBy, having] = ["WHERE", "GROUP BY", "HAVING"].map((clause) =>
      cursor.take(clause) ? cursor.until(...CLAUSES) : undefined
    );
    const windows = cursor.take("WINDOW") ? this.definitions(() => this.group()) : [];
    return {
      isDistinct,
      items: items.map((item) => this.expression(withWindows(item, windows))),
      from,
      joins,
      where: where && this.expression(where),
      groupBy: groupBy && listOf(groupBy).map((key) => this.expression(key)),
      having: having && this.expression(having),
    };
  }

  statement(): Statement {
    const { cursor } = this;
    const named = cursor.take("WITH") ? this.definitions(() => this.subquery()) : [];
    const parts = [];
    for (let union: string | undefined = ""; union !== undefined;) {
      const body = cursor.next?.items ? this.subquery() : this.select();
      parts.push({ body, isDistinct: union !== "" && union !== "UNION ALL" });
      union = cursor.take("UNION ALL", "UNION DISTINCT", "UNION");
    }
    const isOrdered = cursor.take("ORDER BY") !== undefined;
    if (isOrdered) cursor.until(...CLAUSES);
    cursor.take(";");
    if (cursor.next) throw this.unexpected();
    return { with: named, parts, isOrdered };
  }
}

/** The tokens with the definition of each named window after `OVER`. */
function withWindows(tokens: Tokens, windows: readonly (readonly [string, Tokens])[]): Tokens {
  return tokens.map((token, i) => {
    const [, named] = tokens[i - 1]?.text.toUpperCase() === "OVER" &&
        windows.find(([name]) => isSameName(token.name, name)) || [];
    const items = named ?? (token.items && withWindows(token.items, windows));
    return items ? { text: `(${textOf(items)})`, gap: token.gap, items } : token;
  });
}

/** It throws an `Unknown` for any other statement, and for a clause that is not translated. */
export function parseStatement(sql: string, at: Span): Statement {
  return new Parser(tokenize(sql, at), at).statement();
}
