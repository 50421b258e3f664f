import type { InputFile, ReadContext, ReadResult } from "@perspec/plugin";

interface Implementation<Options> {
  read(file: InputFile, options: Options, context: ReadContext): Promise<ReadResult>;
  stream(file: InputFile, options: Options, context: ReadContext): AsyncIterable<ReadResult>;
}

/** A reader's methods, loaded when first called: a run reads one format, and its workers none. */
export function onDemand<Options>(
  load: () => Promise<Implementation<Options>>,
): Implementation<Options> {
  return {
    read: async (...request) => (await load()).read(...request),
    async *stream(...request) {
      yield* (await load()).stream(...request);
    },
  };
}
