import { Server } from "node:http";
import type { AddressInfo } from "node:net";
import type * as Library from "npm:nodeplotlib@1.1.2";
import type * as Plots from "npm:nodeplotlib@1.1.2/src/lib/server/plots/plots.service.js";
import { type Figure, requireFigure } from "./figure.ts";

const START_TIMEOUT = 30_000;

/** nodeplotlib's one server. It closes when its last page does, and starts again with the next plot. */
let running: Promise<Server> | undefined;

let loaded: ReturnType<typeof load> | undefined;

/** Deno downloads at start-up whatever a literal `import()` names, and nodeplotlib brings a whole web framework. */
function moduleAt<Module>(path: string): Promise<Module> {
  return import(`npm:nodeplotlib@1.1.2/src/${path}`);
}

async function load(): Promise<(data: object[], layout: object) => void> {
  const { plot } = await moduleAt<typeof Library>("index.js");
  const { PlotsService } = await moduleAt<typeof Plots>("lib/server/plots/plots.service.js");
  // With each plot, a running server reads all the earlier ones again, and would show them twice.
  PlotsService.prototype.readBuffer = function (buffer): void {
    for (const entry of buffer.slice(this.plotEntities.size)) this.addPlot(entry);
  };
  return plot;
}

/**
 * nodeplotlib listens on every interface and has no option for the host. So the host is supplied to the one
 * call of `listen` that `start` leads to.
 */
function listenOnLoopback(start: () => void): Promise<Server> {
  const original = Server.prototype.listen;
  const { promise, resolve, reject } = Promise.withResolvers<Server>();
  const timer = setTimeout(() => reject(new Error("nodeplotlib's server did not start.")), START_TIMEOUT);
  Server.prototype.listen = function (this: Server, ...given: unknown[]): Server {
    if (!new Error().stack?.includes("nestjs")) return Reflect.apply(original, this, given);
    this.once("listening", () => resolve(this)).once("error", reject);
    return Reflect.apply(original, this, [given[0], "127.0.0.1", given.at(-1)]);
  };
  Promise.try(start).catch(reject);
  return promise.finally(() => {
    clearTimeout(timer);
    Server.prototype.listen = original;
  });
}

/** Sends a figure to the browser, and returns the address of its page. */
export async function openInteractive(figure: Figure): Promise<string> {
  requireFigure(figure);
  const [plot, { toPlotly }] = await Promise.all([loaded ??= load(), import("./plotly.ts")]);
  const send = (): void => toPlotly(figure).forEach(({ data, layout }) => plot(data, layout));
  const join = (server?: Server): Server | Promise<Server> => {
    if (!server?.listening) return listenOnLoopback(send);
    send();
    return server;
  };
  running = Promise.resolve(running).then(join, () => join());
  return `http://127.0.0.1:${((await running).address() as AddressInfo).port}/`;
}
