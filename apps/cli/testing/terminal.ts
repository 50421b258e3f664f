import { stderr, stdout } from "../terminal/streams.ts";

/** Stands in for both streams until it is disposed of, and collects what is written to them. */
export function fakeScreen({ width = 80, isTerminal = false } = {}) {
  const screen = { out: "", err: "" };
  const restore = new DisposableStack();
  for (const [name, stream] of [["out", stdout], ["err", stderr]]) {
    const fakes = {
      width,
      isTerminal,
      paint: (_, text) => text,
      write: (text) => screen[name] += text,
    };
    for (const [key, value] of Object.entries(fakes)) {
      Object.defineProperty(stream, key, { value, configurable: true });
      restore.defer(() => delete stream[key]);
    }
  }
  return Object.assign(screen, { [Symbol.dispose]: () => restore.dispose() });
}
