import { Html, html } from "./html.ts";
import { prepareReport, type ReportInput } from "./input.ts";
import { choicesSection } from "./sections/choices.ts";
import { classesSection } from "./sections/classes.ts";
import { curvesSection } from "./sections/curves.ts";
import { descriptionsSection } from "./sections/descriptions.ts";
import { importanceSection } from "./sections/importance.ts";
import { pipelineSection } from "./sections/pipeline.ts";
import { repeatSection } from "./sections/repeat.ts";
import { runsSection } from "./sections/runs.ts";
import { scoresSection } from "./sections/scores.ts";
import { thresholdsSection } from "./sections/thresholds.ts";
import { trainingSection } from "./sections/training.ts";
import { verdictSection } from "./sections/verdict.ts";
import { warningsSection } from "./sections/warnings.ts";
import { STYLE } from "./style.ts";

const SECTIONS = [
  verdictSection,
  runsSection,
  scoresSection,
  choicesSection,
  trainingSection,
  classesSection,
  curvesSection,
  thresholdsSection,
  importanceSection,
  descriptionsSection,
  pipelineSection,
  warningsSection,
  repeatSection,
];

/** The browser is told to block every script and request, whatever the page might hold. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** The text of `report.html`. */
export function renderReport(input: ReportInput): string {
  const report = prepareReport(input);
  return html`
    <!DOCTYPE html>
    <html lang="en">
      <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="${POLICY}">
            <title>${input.result.name} · Perspec report</title>
            <link rel="icon" href="data:,">
            ${new Html(`<style>${STYLE}</style>`)}
          </head>
      <body>
        <main>${SECTIONS.map((render) => render(report))}</main>
      </body>
    </html>
  `.markup;
}
