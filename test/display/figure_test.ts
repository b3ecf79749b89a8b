import { join } from "node:path";
import * as fc from "npm:fast-check@5.0.1";
import { difference, heatMaps, lineChart, saveFigure } from "../../lib/api/plot.ts";
import { chooseTicks } from "../../lib/display/svg/axes.ts";
import { palettePng } from "../../lib/display/svg/png.ts";
import type { Trajectory } from "../../lib/api/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertRejects,
  assertThrows,
} from "../assert.ts";
import { decode, imagesOf, plotlyForm } from "./images.ts";

function field(frames: number, points: number, value: (frame: number, point: number) => number): Trajectory {
  const values = Float64Array.from(
    { length: frames * points },
    (_, i) => value(Math.floor(i / points), i % points),
  );
  return { values, frames, points, length: points, origin: 0, dt: 1, startTime: 0 };
}

Deno.test("a PNG decodes to its pixels", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 24 }), fc.nat(9), fc.nat(9), fc.nat(3), (width, a, b, c) => {
      const pixels = Uint8Array.from(field(20, width, (i, j) => a * i * i + b * j * j + c * i * j).values);
      assertEquals(decode(palettePng(pixels, width, new Uint8Array(768))).rows.flat(), [...pixels]);
    }),
    { seed: 1 },
  );
});

Deno.test("a heat map has time upward, red above zero, blue below, and grey where not finite", async () => {
  const trajectory = field(2, 3, (frame, point) => [[-2, 0, 1], [2, NaN, 0]][frame][point]);
  const [{ rows, colorOf }] = imagesOf(await heatMaps({ title: "", panels: [{ trajectory }] }).svg());
  assertEquals(rows, [[126, 127, 63], [0, 63, 95]]);
  assert(colorOf(126)[0] > 2 * colorOf(126)[2] && colorOf(0)[2] > 2 * colorOf(0)[0]);
  assertEquals(new Set(colorOf(127)).size, 1);
  const [sideways] = imagesOf(
    await heatMaps({ title: "", timeAxis: "horizontal", panels: [{ trajectory }] }).svg(),
  );
  assertEquals(sideways.rows, [[95, 63], [63, 127], [0, 126]]);
});

Deno.test("panels share a scale and a bar unless told not to; a log scale shows magnitudes", async () => {
  const panels = [1, 3].map((size) => ({ trajectory: field(1, 2, (_, j) => size * (1 - 2 * j)) }));
  const rowsOf = async (options: object) =>
    imagesOf(await heatMaps({ title: "", panels, ...options }).svg()).map(({ rows }) =>
      rows.length > 1 ? "bar" : rows[0]
    );
  assertEquals(await rowsOf({}), [[84, 42], [126, 0], "bar"]);
  assertEquals(await rowsOf({ shared: false }), [[126, 0], "bar", [126, 0], "bar"]);
  assertEquals(await rowsOf({ colors: "log", range: [1, 9] }), [[0, 0], [63, 63], "bar"]);
});

Deno.test("a large field makes a small figure", async () => {
  const trajectory = field(600, 2048, (i, j) => Math.sin(i / 40 + j / 100));
  assertLess((await heatMaps({ title: "", panels: [{ trajectory }] }).svg()).length, 80_000);
});

Deno.test("markers sit on the grid lines of their values, on log axes", async () => {
  const axis = { log: true, ticks: [1, 10, 1000] };
  const series = [{ x: axis.ticks, y: axis.ticks, markers: true }];
  const svg = await lineChart({ title: "", x: axis, y: axis, series }).svg();
  const numbers = (pattern: RegExp): number[] => [...svg.matchAll(pattern)].map((match) => Number(match[1]));
  const [xs, ys] = [numbers(/cx="([\d.]+)"/g), numbers(/cy="([\d.]+)"/g)];
  assertEquals(xs, numbers(/M([\d.]+),[\d.]+v4(?!\d)/g));
  assertEquals(ys, numbers(/M[\d.]+,([\d.]+)h-4(?!\d)/g));
  assertAlmostEquals((xs[2] - xs[1]) / (xs[1] - xs[0]), 2, 0.01);
  assert(ys[0] > ys[2]);
});

Deno.test("an infinite value is marked as a blow-up, in both forms of a figure", async () => {
  const chart = (last: number) => lineChart({ title: "", series: [{ x: [1, 2, 3], y: [1, 2, last] }] });
  assert(
    (await chart(Infinity).svg()).includes("blows up") && !(await chart(NaN).svg()).includes("blows up"),
  );
  assertEquals(plotlyForm(chart(Infinity))[0].data.find((trace) => trace.name === "blows up")?.x, [3]);
});

Deno.test("every range gets a few distinct, rising ticks", () => {
  const exponent = fc.integer({ min: -1200, max: 1200 }).map((n) => n / 100);
  fc.assert(
    fc.property(exponent, fc.integer({ min: 1, max: 2000 }), fc.boolean(), (from, span, log) => {
      const ticks = chooseTicks({ range: [10 ** from, 10 ** (from + span / 100)], log }, 200, 30);
      assert(ticks.length >= 2 && ticks.length <= 11, `${ticks.length} ticks`);
      assertEquals(new Set(ticks.map((tick) => tick.label)).size, ticks.length);
      assert(ticks.every((tick, i) => i === 0 || tick.at > ticks[i - 1].at));
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("any numbers at all give a figure with finite coordinates", async () => {
  const numbers = fc.array(fc.oneof(fc.double(), fc.constantFrom(0, 1, -1, NaN, Infinity)), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(numbers, fc.boolean(), fc.boolean(), async (y, log, band) => {
      const series = [{ x: y.map((_, i) => i), y, error: y.map(() => 2), band }];
      const trajectory = field(1, y.length + 1, (_, j) => y[j] ?? y[0] ?? 0);
      const svgs = [
        await lineChart({ title: "", x: { log }, y: { log }, series }).svg(),
        await heatMaps({ title: "", colors: log ? "log" : "diverging", panels: [{ trajectory }] }).svg(),
      ];
      for (const svg of svgs) assert(!/NaN|Infinity|undefined/.test(svg.replace(/data:[^"]+/g, "")));
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("text stays text, and a figure refers to nothing outside itself", async () => {
  const text = '<b onclick="x">&\u0000';
  const axis = { label: text, ticks: [1], tickLabels: [text] };
  for (
    const figure of [
      lineChart({
        title: text,
        x: axis,
        panels: [{ title: text, series: [{ label: text, x: [1], y: [1] }] }],
      }),
      heatMaps({ title: text, label: text, panels: [{ title: text, trajectory: field(2, 2, Math.max) }] }),
    ]
  ) {
    const svg = await figure.svg();
    assert(!/<b |<style|<script|&(?!#\d+;)|href="(?!data:)/.test(svg) && !svg.includes("\u0000"));
    assert(!JSON.stringify(plotlyForm(figure)).includes("<b "));
  }
});

Deno.test("bad figures are refused by name", async () => {
  const series = [{ label: "a", x: [1, 2], y: [1, 2] }], trajectory = field(2, 2, Math.max);
  const refusals: [() => unknown, string][] = [
    [() => lineChart({ title: "", series: [{ ...series[0], error: [1] }] }), "2 values of x but 1 of error"],
    [() => lineChart({ title: "", series, y: { log: true, range: [0, 1] } }), "rising positive"],
    [() => lineChart({ title: "", series, x: "time" as never }), "An axis is an object"],
    [() => lineChart({ title: "", series, colour: 1 } as never), "colour"],
    [() => lineChart({ title: "" }), "either series or panels"],
    [() => heatMaps({ title: "", panels: [] }), "number of panels"],
    [() => heatMaps({ title: "", panels: [trajectory as never] }), "Panel 1 must be { trajectory }"],
    [() => difference(trajectory, field(3, 2, Math.max)), "3 frames"],
  ];
  for (const [action, message] of refusals) assertThrows(action, InputError, message);
  await assertRejects(() => saveFigure("a.png", lineChart({ title: "", series })), InputError, ".svg");
});

Deno.test("a saved figure is its SVG", async () => {
  const folder = await Deno.makeTempDir();
  const trajectory = difference(field(2, 2, Math.max), field(2, 2, Math.min));
  assertEquals([...trajectory.values], [0, 1, 1, 0]);
  const figure = heatMaps({ title: "", panels: [{ trajectory }] });
  await saveFigure(join(folder, "new", "a.svg"), figure);
  assertEquals(await Deno.readTextFile(join(folder, "new", "a.svg")), await figure.svg());
  await Deno.remove(folder, { recursive: true });
});
