import type { ColumnUse } from "@perspec/loop";
import type { Table } from "@perspec/table";

/** The methods that read a column, and the position of its name among their arguments. */
const READERS: Readonly<Record<PropertyKey, number>> = { column: 0, numbers: 0, texts: 0, cell: 1 };

/** Runs a transformation, and notes which columns it reads and writes, whatever it declares. */
export function traceColumns(
  input: Table,
  transform: (table: Table) => Table,
): { readonly output: Table; readonly use: ColumnUse } {
  const [reads, writes] = [new Set<string>(), new Set<string>()];
  const tables = new Map<Table, Table>();
  let listsColumns = false;

  function call(table: Table, method: keyof Table, given: unknown[]): unknown {
    const args = method === "withAll" ? [[...given[0] as Iterable<[string]>]] : given;
    if (Object.hasOwn(READERS, method)) reads.add(args[READERS[method]] as string);
    if (method === "with") writes.add(args[0] as string);
    if (method === "withAll") { for (const [name] of args[0] as [string][]) writes.add(name); }
    const result = (table[method] as (...args: unknown[]) => unknown)(...args);
    return result instanceof table.constructor ? traced(result as Table) : result;
  }

  function traced(table: Table): Table {
    const proxy = new Proxy(table, {
      get(_, key: keyof Table) {
        listsColumns ||= key === "names";
        const member = table[key];
        return typeof member === "function"
          ? (...args: unknown[]) => call(table, key, args)
          : member;
      },
    });
    tables.set(proxy, table);
    return proxy;
  }

  const returned = transform(traced(input));
  const output = tables.get(returned) ?? returned;
  // A table that was built from nothing has only columns that the stage wrote.
  const written = tables.has(returned) ? [...writes] : output.names;
  const existing = [...reads].filter((name) => input.has(name));
  return { output, use: { reads: existing, writes: written, listsColumns } };
}
