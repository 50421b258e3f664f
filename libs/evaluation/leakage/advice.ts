/** A column's name as it can be written in an experiment file. */
export function yamlName(name: string): string {
  return /^[A-Za-z_][\w.]*$/.test(name) ? name : JSON.stringify(name);
}

/** The last sentence of every leak warning. */
export function orAcknowledge(condition: string, code: string): string {
  return `If ${condition}, add acknowledge: [${code}].`;
}
