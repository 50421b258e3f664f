import { UserError } from "@perspec/diagnostics";

/** A stage's class, and its folder unless it came from a running Spark. */
interface StageRef {
  readonly kind: string;
  readonly folder?: string;
}

const at = (file?: string) => file === undefined ? undefined : { file };

/** The error for a file that is not as Spark writes it. */
export function damaged(file: string | undefined, cause: string): UserError {
  return new UserError({
    code: "damaged-spark-model",
    message: `The Spark model is damaged: ${cause}`,
    hint: "Copy the whole folder again, or save the model anew.",
    location: at(file),
  });
}

/** The error for a stage whose answers could not be reproduced. */
export function cannotImport({ kind, folder }: StageRef, cause: string, hint: string): UserError {
  return new UserError({
    code: "cannot-import",
    data: { subject: kind },
    message: `Cannot import ${kind}: ${cause}`,
    hint,
    location: at(folder),
  });
}
