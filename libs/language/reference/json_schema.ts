import { z } from "zod";
import { COLUMN_RULE, type ColumnRule } from "@perspec/plugin";

/** A JSON Schema, with the keywords that are read here typed. */
export interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly default?: unknown;
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly enum?: readonly unknown[];
  readonly items?: JsonSchema;
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema | boolean;
  readonly [keyword: string]: unknown;
}

/** The JSON Schema of what a zod schema takes. Draft 7 is the one that editors know best. */
export function toJsonSchema(schema: z.ZodType): JsonSchema {
  const { $schema: _, ...json } = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    unrepresentable: "any",
    override({ jsonSchema }) {
      const rule = jsonSchema[COLUMN_RULE] as ColumnRule | undefined;
      if (rule?.default !== undefined && rule.default !== "every") {
        jsonSchema.default = rule.default;
      }
      delete jsonSchema[COLUMN_RULE];
      // Every whole number has these bounds, which would only be noise.
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  return json as JsonSchema;
}

/** A union's members, or else the schema itself. */
export function unionMembers(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(unionMembers) ?? [schema];
}
