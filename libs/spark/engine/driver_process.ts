import { type ChildProcess, spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { type Problem, UserError } from "@perspec/diagnostics";
import { decodeState } from "@perspec/plugin";
import { driverFolder } from "../driver_folder.ts";
import { causeIn, failureOf } from "./failure.ts";
import {
  type Cluster,
  findSparkSubmit,
  submitArguments,
  submitEnvironment,
} from "./spark_submit.ts";

const POLL_MS = 20;
/** How long Spark gets to end by itself, and then to heed a signal. */
const GRACE_MS = 5000;
const LOG_TAIL_BYTES = 200_000;

type Reply =
  | { readonly kind: "progress"; readonly body: number }
  | { readonly kind: "answer"; readonly body: unknown }
  | { readonly kind: "mistake"; readonly body: Problem }
  | { readonly kind: "failure"; readonly body: string };

function tailOf(file: string): string {
  const start = Math.max(0, fs.statSync(file).size - LOG_TAIL_BYTES);
  const bytes = new Uint8Array(LOG_TAIL_BYTES);
  const descriptor = fs.openSync(file, "r");
  const length = fs.readSync(descriptor, bytes, 0, bytes.length, start);
  fs.closeSync(descriptor);
  return new TextDecoder().decode(bytes.subarray(0, length));
}

/** One `spark-submit` of the driver, which answers requests until it is closed. */
export class DriverProcess {
  /** The file that takes all that Spark prints. It outlives the job. */
  readonly log: string;
  private readonly mailbox: string;
  private readonly child: ChildProcess;
  private ending?: string;
  private requests = 0;
  private replies = 0;

  constructor(cluster: Cluster, private readonly signal?: AbortSignal) {
    signal?.throwIfAborted();
    const options = submitArguments(cluster);
    const program = findSparkSubmit(process.env);
    const folder = fs.mkdtempSync(join(tmpdir(), "perspec-spark-"));
    this.log = join(folder, "spark.log");
    this.mailbox = join(folder, "mailbox");
    fs.mkdirSync(this.mailbox);
    const log = fs.openSync(this.log, "a");
    const driver = [join(driverFolder(), "main.py"), this.mailbox, String(process.pid)];
    this.child = spawn(program, [...options, ...driver], {
      env: submitEnvironment(program, process.env),
      stdio: ["ignore", log, log],
      // In a process group of their own, the JVM and its Python can be ended together.
      detached: true,
    });
    fs.closeSync(log);
    this.child.on("error", (error) => this.ending = error.message);
    this.child.on("exit", (code, by) => this.ending = `spark-submit ended with ${by ?? code}`);
    signal?.addEventListener("abort", this.interrupt);
  }

  /** Sends a request and waits for its answer. `onProgress` hears how many fits are done. */
  async ask<T>(request: object, onProgress?: (fitsDone: number) => void): Promise<T> {
    this.send(request);
    while (true) {
      const { kind, body } = await this.nextReply();
      if (kind === "answer") return body as T;
      if (kind === "mistake") throw new UserError(body);
      if (kind === "failure") throw this.failure(body);
      onProgress?.(body);
    }
  }

  /** Ends the job, by force if need be. */
  async close(): Promise<void> {
    this.signal?.removeEventListener("abort", this.interrupt);
    if (!this.signal?.aborted) this.send({ kind: "stop" });
    for (const force of ["SIGTERM", "SIGKILL"] as const) {
      for (let waited = 0; !this.ending && waited < GRACE_MS; waited += POLL_MS) {
        await sleep(POLL_MS);
      }
      this.kill(force);
    }
    fs.rmSync(this.mailbox, { recursive: true, force: true });
  }

  /** At once, because after Ctrl-C this process may not live to see `close` through. */
  private readonly interrupt = (): void => {
    this.kill("SIGTERM");
    fs.rmSync(this.mailbox, { recursive: true, force: true });
  };

  private kill(signal: NodeJS.Signals): void {
    try {
      if (!this.ending && this.child.pid) process.kill(-this.child.pid, signal);
    } catch {
      // It has just ended by itself.
    }
  }

  private send(request: object): void {
    this.signal?.throwIfAborted();
    const draft = join(this.mailbox, "request.draft");
    fs.writeFileSync(draft, JSON.stringify(request));
    fs.renameSync(draft, join(this.mailbox, `request-${this.requests++}.json`));
  }

  private async nextReply(): Promise<Reply> {
    const file = join(this.mailbox, `reply-${this.replies++}.json`);
    while (true) {
      this.signal?.throwIfAborted();
      if (fs.existsSync(file)) {
        return decodeState(JSON.parse(fs.readFileSync(file, "utf8"))) as Reply;
      }
      if (this.ending) throw this.failure(causeIn(tailOf(this.log)) ?? this.ending);
      await sleep(POLL_MS);
    }
  }

  private failure(cause: string): Error {
    return failureOf(cause, tailOf(this.log), this.log);
  }
}
