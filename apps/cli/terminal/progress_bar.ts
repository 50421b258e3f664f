import { stderr } from "./streams.ts";
import { clip } from "./text.ts";

const QUIET_MS = 300;
const FRAME_MS = 80;
const CLEAR_LINE = "\r\x1b[K";

/** One line on standard error, drawn only on a terminal and only if the work takes a while. */
export class ProgressBar {
  private readonly startedAt = performance.now();
  private nextFrameAt = this.startedAt + QUIET_MS;
  private drawn = false;

  update(share: number, caption: string): void {
    const now = performance.now();
    if (now < this.nextFrameAt || !stderr.isTerminal) return;
    this.nextFrameAt = now + FRAME_MS;
    this.drawn = true;
    const length = Math.min(30, Math.floor(stderr.width / 3));
    const filled = Math.round(Math.min(Math.max(share, 0), 1) * length);
    const bar = stderr.paint("cyan", "█".repeat(filled)) +
      stderr.paint("dim", "░".repeat(length - filled));
    const seconds = Math.round((now - this.startedAt) / 1000);
    const text = ` ${Math.floor(share * 100)}%  ${caption}  ${seconds} s`;
    stderr.write(CLEAR_LINE + bar + clip(text, stderr.width - length - 1));
  }

  clear(): void {
    if (this.drawn) stderr.write(CLEAR_LINE);
    this.drawn = false;
  }
}
