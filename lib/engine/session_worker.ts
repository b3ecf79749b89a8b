// Runs sessions on a thread of their own, which leaves the main one free.
import { messageOf } from "../support/errors.ts";
import { openSession, type Session, type SessionPlan } from "./session.ts";

/** Where an array of another thread lies in memory. ONNX Runtime refuses a SharedArrayBuffer, and a copy is slow. */
export type Loan = [address: bigint, length: number];

/** What a worker can be asked to do. `session` is the number that the caller gave the session. */
export type Request =
  | { kind: "open"; session: number; plan: SessionPlan }
  | { kind: "run"; session: number; inputs: Loan[] }
  | { kind: "release"; session: number };

/** A worker answers each request in turn. */
export type Reply = { results: Float32Array[] } | { error: string };

const sessions = new Map<number, Session>();

function borrow([address, length]: Loan): Float32Array {
  const pointer = Deno.UnsafePointer.create(address)!;
  return new Float32Array(
    Deno.UnsafePointerView.getArrayBuffer(pointer, length * Float32Array.BYTES_PER_ELEMENT),
  );
}

async function answer(request: Request): Promise<Float32Array[]> {
  if (request.kind === "run") return await sessions.get(request.session)!.run(request.inputs.map(borrow));
  if (request.kind === "open") sessions.set(request.session, await openSession(request.plan));
  else {
    await sessions.get(request.session)!.release();
    sessions.delete(request.session);
  }
  return [];
}

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
scope.onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    const results = await answer(data);
    scope.postMessage({ results } satisfies Reply, results.map(({ buffer }) => buffer as ArrayBuffer));
  } catch (error) {
    scope.postMessage({ error: messageOf(error) } satisfies Reply);
  }
};
