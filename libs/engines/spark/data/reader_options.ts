import type { DataSource } from "@perspec/plugin";
import type { DataFiles } from "./files.ts";
import type { DataSample } from "./sample.ts";

/** Java's names for the encodings that it spells otherwise, or defines more narrowly, than the web. */
const JAVA_CHARSETS: Readonly<Record<string, string>> = {
  "big5": "Big5-HKSCS",
  "euc-kr": "x-windows-949",
  "gbk": "GB18030",
  "macintosh": "x-MacRoman",
  "shift_jis": "windows-31j",
  "windows-874": "x-windows-874",
  "x-mac-cyrillic": "x-MacCyrillic",
};

function csvOptions(source: DataSource, { detected, schema }: DataSample): object {
  const types = new Map(Object.entries(source.types ?? {}));
  const { encoding } = new TextDecoder(String(detected.encoding));
  return {
    ...detected,
    encoding,
    charset: JAVA_CHARSETS[encoding] ?? encoding,
    comment: detected.comment ?? source.comment,
    ragged: source.ragged ?? "error",
    namesAreHeader: detected.header === true && source.names === undefined,
    columns: schema.map(({ name, missingMarkers, reading }) => ({
      name,
      type: types.get(name),
      markers: missingMarkers,
      unit: reading?.unit,
    })),
  };
}

/** The options for the driver's reader, which then has only the columns' types left to detect. */
export function readerOptions(
  source: DataSource,
  sample: DataSample,
  { declared }: DataFiles,
): object {
  const encodingIsGuess = source.encoding === undefined;
  switch (sample.format) {
    case "csv":
      return { ...csvOptions(source, sample), encodingIsGuess };
    case "text":
      return { ...sample.detected, encodingIsGuess };
    case "parquet":
      return { columns: source.columns, mayLackColumns: declared !== undefined };
    default:
      return { numFeatures: source.numFeatures };
  }
}
