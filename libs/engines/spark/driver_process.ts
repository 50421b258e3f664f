import { type ChildProcess, spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { UserError } from "@perspec/diagnostics";
import { decodeState } from "@perspec/plugin";
import { describeDriverError, type DriverError } from "./driver_errors.ts";
import { driverFolder } from "./driver_folder.ts";
import { type Cause, causeIn, describeFailure } from "./failure.ts";
import {
  type Cluster,
  findSparkSubmit,
  hasJava,
  javaIsMissing,
  submitArguments,
  submitEnvironment,
  windowsCommand,
} from "./spark_submit.ts";

const POLL_MS = 5;
const IS_WINDOWS = process.platform === "win32";
/** How long to wait for Spark to exit, before each signal. */
const GRACE_MS = 5000;
const LOG_TAIL_BYTES = 200_000;

type Reply =
  | { readonly kind: "answer"; readonly body: unknown }
  | { readonly kind: "error"; readonly body: DriverError }
  | { readonly kind: "failure"; readonly body: Cause };

function readTail(file: string): string {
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

  constructor(private readonly cluster: Cluster, private readonly signal?: AbortSignal) {
    signal?.throwIfAborted();
    const options = submitArguments(cluster);
    const program = findSparkSubmit(process.env);
    const folder = fs.mkdtempSync(join(tmpdir(), "perspec-spark-"));
    this.log = join(folder, "spark.log");
    this.mailbox = join(folder, "mailbox");
    fs.mkdirSync(this.mailbox);
    const log = fs.openSync(this.log, "a");
    const driver = [join(driverFolder(), "main.py"), this.mailbox, String(process.pid)];
    const words = [program, ...options, ...driver];
    const [command, ...args] = IS_WINDOWS ? [windowsCommand(words)] : words;
    this.child = spawn(command, args, {
      shell: IS_WINDOWS,
      env: submitEnvironment(program, process.env),
      stdio: ["ignore", log, log],
      // In a process group of their own, the JVM and its Python can be ended together.
      detached: !IS_WINDOWS,
    });
    fs.closeSync(log);
    this.child.on("error", (error) => this.ending = error.message);
    this.child.on("exit", (code, by) => this.ending = `spark-submit ended with ${by ?? code}`);
    signal?.addEventListener("abort", this.interrupt);
  }

  /** Calls a method of `Session` in the driver's `session.py`. Calls must not overlap. */
  async ask<T>(method: string, args: object = {}): Promise<T> {
    this.send({ kind: method, ...args });
    const { kind, body } = await this.nextReply();
    if (kind === "answer") return body as T;
    throw kind === "error"
      ? new UserError(describeDriverError(body))
      : describeFailure(body, this.cluster, this.log);
  }

  /** Frees what `work` makes in the driver, once it has ended. */
  async scoped<T>(work: () => Promise<T>): Promise<T> {
    await this.ask("begin_scope");
    try {
      const result = await work();
      await this.ask("end_scope");
      return result;
    } catch (error) {
      // After any other error, the driver may be gone.
      if (error instanceof UserError) await this.ask("end_scope");
      throw error;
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

  /** Stops Spark at once, because after Ctrl-C this process may exit before `close` ends. */
  private readonly interrupt = (): void => {
    this.kill("SIGTERM");
    fs.rmSync(this.mailbox, { recursive: true, force: true });
  };

  private kill(signal: NodeJS.Signals): void {
    try {
      if (this.ending || !this.child.pid) return;
      // Windows has no process groups. There the driver ends when its mailbox is gone.
      process.kill(IS_WINDOWS ? this.child.pid : -this.child.pid, signal);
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
      if (this.ending) throw this.earlyExit(this.ending);
      await sleep(POLL_MS);
    }
  }

  private earlyExit(ending: string): Error {
    const { kind, message } = causeIn(readTail(this.log));
    if (kind === undefined && !hasJava(process.env)) return javaIsMissing();
    return describeFailure({ kind, message: message || ending }, this.cluster, this.log);
  }
}
