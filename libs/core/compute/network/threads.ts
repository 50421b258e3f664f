import { joinThreadGroup, ThreadGroup, type ThreadGroupHandle } from "../threads/thread_group.ts";
import type { Address } from "../wasm/arena.ts";
import { loadKernel, type NetworkTasks, type Precision } from "./kernel.ts";
import { libraryIfOpen, openLibrary } from "./native/library.ts";
import { nativeTasks } from "./native/tasks.ts";

/** The kernel of one fit. It survives a structured clone. */
export interface KernelSetup {
  readonly memory: WebAssembly.Memory;
  readonly precision: Precision;
  /** Whether the fit is so small that opening the native library would cost more than it saves. */
  readonly isSmall: boolean;
  /** One for each thread that may take part, the owner's first. */
  readonly workspaces: readonly Address[];
}

export interface NetworkJob extends KernelSetup {
  readonly group: ThreadGroupHandle;
}

function loadTasks(
  { memory, precision, isSmall, workspaces }: KernelSetup,
  thread: number,
): NetworkTasks {
  const { useWorkspace, ...tasks } = loadKernel(memory, precision, "relaxed");
  useWorkspace(workspaces[thread]);
  const library = isSmall ? libraryIfOpen() : openLibrary().library;
  return { ...tasks, ...library && nativeTasks(library, memory, precision, workspaces[thread]) };
}

/** Starts a group that runs the kernel's tasks. */
export function startKernelThreads(
  setup: KernelSetup,
  shareWork: (job: NetworkJob) => void,
): ThreadGroup<NetworkTasks> {
  const threads = setup.workspaces.length;
  return new ThreadGroup(loadTasks(setup, 0), threads, (group) => shareWork({ ...setup, group }));
}

/** Runs parts of another thread's fit, until that is over. */
export function joinNetworkFit(job: NetworkJob): void {
  joinThreadGroup(job.group, (thread) => loadTasks(job, thread));
}
