// Counts SIGINTs in shared memory, where the notebook's own thread can see them even while it computes.

const scope = self as unknown as Worker;

scope.onmessage = ({ data: presses }: MessageEvent<Int32Array>) => {
  Deno.addSignalListener("SIGINT", () => {
    Atomics.add(presses, 0, 1);
    scope.postMessage("pressed");
  });
  scope.postMessage("listening");
};
