import { assertEquals } from "../assert.ts";

const DISPLAY = new URL("../../lib/display/", import.meta.url);

Deno.test("interactive figures share one server, bound to loopback", async () => {
  // In a process of its own, since the server stays until a browser has come and gone.
  const script = `
    import { get } from "node:http";
    import { Server } from "node:net";
    import { text } from "node:stream/consumers";
    import { lineChart } from "${DISPLAY}figure.ts";
    import { openInteractive } from "${DISPLAY}interactive.ts";
    const bound = [], { emit } = Server.prototype;
    Server.prototype.emit = function (event, ...rest) {
      if (event === "listening") bound.push(this.address().address);
      return emit.call(this, event, ...rest);
    };
    const figure = lineChart({ title: "a", series: [{ x: [1, 2], y: [3, 4] }] });
    const [first, second] = await Promise.all([openInteractive(figure), openInteractive(figure)]);
    const page = await text(await new Promise((resolve) => get(first, resolve)));
    console.log(JSON.stringify({ bound, same: first === second, served: page.includes("Nodeplotlib") }));
    Deno.exit();`;
  // With a port given, nodeplotlib opens no browser.
  const env = { NODEPLOTLIB_PORT: "0", NO_COLOR: "1" };
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", script],
    env,
    signal: AbortSignal.timeout(120_000),
  })
    .output();
  const last = new TextDecoder().decode(stdout).trim().split("\n").at(-1);
  assertEquals(
    last,
    '{"bound":["127.0.0.1"],"same":true,"served":true}',
    last + new TextDecoder().decode(stderr),
  );
});
