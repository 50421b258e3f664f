import type { TreeDescription } from "@perspec/plugin";
import { type Html, html } from "../html.ts";

const MAX_DEPTH = 5;
const ANSWERS = ["yes", "no"];

function branch(
  { text, detail, children = [] }: TreeDescription,
  depth: number,
  answer?: string,
): Html {
  const shown = depth < MAX_DEPTH ? children : [];
  const branches = shown.map((child, i) =>
    branch(child, depth + 1, children.length === ANSWERS.length ? ANSWERS[i] : undefined)
  );
  const box = [
    answer && html`<i>${answer}</i>`,
    html`<bdi>${text}</bdi>`,
    detail && html`<small>${detail}</small>`,
    shown.length < children.length && html`<small>continues below this depth</small>`,
  ];
  return html`<li>
    <p class="${children.length > 0 ? "question" : "leaf"}">${box}</p>
    ${branches.length > 0 && html`<ul>${branches}</ul>`}
  </li>`;
}

/** A decision tree as nested lists, which the style sheet lays out from left to right. */
export function treeChart(root: TreeDescription): Html {
  return html`<ul class="tree">${branch(root, 0)}</ul>`;
}
