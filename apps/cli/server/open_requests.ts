import type { Handler } from "./access.ts";
import { errorReply } from "./replies.ts";

/**
 * Holds requests until the model is loaded, and lets them finish before the server stops. Deno's
 * own `shutdown` would cut off a body that is still arriving.
 */
export class OpenRequests {
  private readonly started = Promise.withResolvers<Handler>();
  private handler?: Handler;
  private count = 0;
  private isDraining = false;
  private readonly drained = Promise.withResolvers<void>();

  start(handler: Handler): void {
    this.started.resolve(this.handler = handler);
  }

  readonly handle: Handler = async (request) => {
    if (this.isDraining) {
      return errorReply(503, { code: "shutting-down", message: "The server is shutting down" });
    }
    this.count++;
    try {
      return await (this.handler ?? await this.started.promise)(request);
    } finally {
      if (--this.count === 0 && this.isDraining) this.drained.resolve();
    }
  };

  /** Turns new requests away, and resolves once the open ones have their replies. */
  drain(): Promise<void> {
    this.isDraining = true;
    if (this.count === 0) this.drained.resolve();
    return this.drained.promise;
  }
}
