// The entry point of a worker thread: it answers each job with the values of its trajectory.
import { messageOf } from "../support/errors.ts";
import { type Job, type Reply, runJob } from "./job.ts";

const scope = self as unknown as {
  onmessage: (event: MessageEvent<Job>) => void;
  postMessage(reply: Reply, transfer?: ArrayBufferLike[]): void;
};

scope.onmessage = ({ data }) => {
  try {
    const values = runJob(data);
    scope.postMessage({ values }, [values.buffer]);
  } catch (error) {
    scope.postMessage({
      error: { name: error instanceof Error ? error.name : "Error", message: messageOf(error) },
    });
  }
};
