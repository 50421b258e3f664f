import type { z } from "zod";
import type { Label, Plugin, PluginKind, Selector } from "@perspec/plugin";
import type { builtIns } from "./built_ins.ts";

type BuiltIn = typeof builtIns[number];

/** An entry of `plugins`. A definition brings its types along; a module's path cannot. */
type PluginEntry = string | Plugin | readonly Plugin[];

/** The definitions among entries of `plugins`. */
type Definitions<Entry> = Entry extends readonly (infer Item)[] ? Definitions<Item>
  : Extract<Entry, Plugin>;

type DeepReadonly<T> = T extends object ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> } : T;

type OwnOptions<P extends Plugin, Input = z.input<P["options"]>> =
  keyof P["options"]["shape"] extends never ? unknown
    : {
      readonly [Key in keyof Input]:
        | DeepReadonly<Input[Key]>
        | (Key extends "columns" ? Selector : never);
    };

interface StageOptions {
  /** The rows to learn from. Default: `train`, each run's training rows. */
  readonly fitOn?: "train" | "all";
}

interface ModelOptions {
  /** The vector column that the model reads. Default: `features`. */
  readonly features?: string;
}

/** The options that the compiler adds to a plugin's own. A stage without state learns nothing. */
type HostOptions<P> = P extends { kind: "model" } ? ModelOptions
  : P extends { kind: "stage"; fit?(...given: never): infer State }
    ? [State] extends [undefined] ? unknown : StageOptions
  : unknown;

type OptionsOf<P extends Plugin, All = OwnOptions<P> & HostOptions<P>> = unknown extends All
  ? Record<string, never>
  : All;

/** `"name"`, if no option is required, or `{ name: options }`. A loop with a path takes a source. */
type CallTo<P extends Plugin, Source> = P extends unknown
  ? P extends { kind: "loop"; options: { shape: { path: unknown } } }
    ? { readonly [Name in P["name"]]: Source }
  :
    | { readonly [Name in P["name"]]: OptionsOf<P> }
    | (Record<never, never> extends OptionsOf<P> ? P["name"] : never)
  : never;

/** A call to a plugin whose types are not at hand. The built-ins keep theirs. */
type UntypedCall<Kind> =
  | (string & Record<never, never>)
  | (
    & { readonly [name: string]: unknown }
    & {
      readonly [Name in Extract<BuiltIn, { kind: Kind }>["name"]]?: never;
    }
  );

type Known<Kind, Entry> = Extract<BuiltIn | Definitions<Entry>, { kind: Kind }>;

/** What only a module's path can add. */
type IfUntyped<Entry, T> = [Extract<Entry, string>] extends [never] ? never : T;

type SourceFor<Reader extends Plugin> = Reader extends unknown
  ? { readonly path: string; readonly format?: Reader["name"] } & OwnOptions<Reader>
  : never;

type Source<Entry> =
  | string
  | SourceFor<Known<"reader", Entry>>
  | IfUntyped<Entry, { readonly path: string; readonly [option: string]: unknown }>;

type Call<Kind extends PluginKind, Entry> =
  | CallTo<Known<Kind, Entry>, Source<Entry>>
  | IfUntyped<Entry, UntypedCall<Kind>>;

/** What an experiment file says, with types. `Entry` is what it lists under `plugins`. */
export interface Experiment<Entry extends PluginEntry = never> {
  /** The name in results. Default: the file's name. */
  readonly name?: string;
  /** Definitions, or modules by path or `npm:` specifier. Only definitions get their options typed. */
  readonly plugins?: readonly Entry[];
  /** A path, `{ path, format, ... }`, or the rows themselves as `{ column: value }` objects. */
  readonly data: Source<Entry> | readonly object[];
  /** The column to predict. Default: `label`. */
  readonly label?: string | { readonly column: string; readonly positive?: Label };
  /** The steps from the data's columns to the model's features, in order. */
  readonly stages?: readonly Call<"stage", Entry>[];
  readonly model?: Call<"model", Entry>;
  /** In place of `model`: several by name, compared on the same splits. */
  readonly models?: Readonly<Record<string, Call<"model", Entry>>>;
  /** Values to try, by path, such as `model.mlp.layers`. Each combination becomes a model. */
  readonly sweep?: { readonly [path: `${"model" | "stages"}${string}`]: readonly unknown[] };
  /** How rows are divided for training and testing. Default: `holdout`. */
  readonly evaluate?: Call<"loop", Entry>;
  /** The first one leads the verdict. Default: `accuracy`. */
  readonly metrics?: readonly Call<"metric", Entry>[];
  /** Measures how much the first metric suffers when a column of the test rows is shuffled. */
  readonly importance?: boolean | { readonly shuffles?: number };
}

/** An experiment with whatever plugins. */
export interface AnyExperiment extends Omit<Experiment<string>, "plugins"> {
  readonly plugins?: readonly PluginEntry[];
}

/** Declares an experiment, with completion and type errors for every plugin's options. */
export function defineExperiment<const Entry extends PluginEntry = never>(
  experiment: Experiment<Entry>,
): Experiment<Entry> {
  return experiment;
}
