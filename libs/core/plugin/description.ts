/** A node of a decision tree. `children` has the branch for yes first. */
export interface TreeDescription {
  /** A question, such as `age <= 30.5`, or the answer at a leaf. */
  readonly text: string;
  /** Smaller print, such as the number of rows. */
  readonly detail?: string;
  readonly children?: readonly TreeDescription[];
}

/** Something for the report to show of a fitted model. All text in it is plain text. */
export type Description =
  & { readonly title: string; readonly caption?: string }
  & (
    | { readonly kind: "text"; readonly text: string }
    | {
      readonly kind: "table";
      readonly columns: readonly string[];
      readonly rows: readonly (readonly (string | number)[])[];
    }
    | {
      readonly kind: "bars";
      readonly bars: readonly { readonly label: string; readonly value: number }[];
    }
    | { readonly kind: "tree"; readonly root: TreeDescription }
  );
