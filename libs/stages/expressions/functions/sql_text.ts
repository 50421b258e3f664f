/** Pieces of Spark SQL that several functions are written with. */

/** An operator between its operands. */
export function infix(operator: string): (...args: string[]) => string {
  return (...args) => `(${args.join(` ${operator} `)})`;
}

/** `body`, in which `v` stands for `value`. Writing `value` twice would grow exponentially. */
export function letV(value: string, body: string): string {
  return `transform(array(${value}), v -> ${body})[0]`;
}

/** Spark's `floor` and `ceil` give a 64-bit integer, so doubles that are whole already go round. */
export function wholeSql(value: string, rounded: string): string {
  return letV(value, `IF(abs(v) < 4.503599627370496E15D, ${rounded}, v)`);
}
