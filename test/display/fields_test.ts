import { animation, difference, heatMaps, saveFigure, snapshots } from "../../lib/api/plot.ts";
import { windowOf } from "../../lib/api/trajectory.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertAlmostEquals, assertEquals, assertLess, assertThrows } from "../assert.ts";
import { imagesOf, plotlyForm } from "./images.ts";

/** `value(frame, i, j, component)` on a grid of unit spacing; a line if `shape` has one entry. */
function field(frames, [nx, ny], value, rest = {}) {
  const values = [];
  for (let frame = 0; frame < frames; frame++) {
    for (let c = 0; c < (rest.components?.length ?? 1); c++) {
      for (let i = 0; i < nx; i++) for (let j = 0; j < (ny ?? 1); j++) values.push(value(frame, i, j, c));
    }
  }
  const grid = { points: nx, length: nx, origin: 0, ...ny && { y: { points: ny, length: ny, origin: 0 } } };
  return { values: Float64Array.from(values), frames, dt: 1, startTime: 0, ...grid, ...rest };
}

const picturesOf = (svg) => imagesOf(svg).map(({ rows }) => rows).filter((rows) => rows[0].length > 1);
const timesOf = (svg) => [...svg.matchAll(/>t = ([^<]*)</g)].map((match) => match[1]);

Deno.test("a snapshot has x to the right, y up, and the shape of its domain", async () => {
  const trajectory = field(1, [3, 2], (_, i, j) => i + 10 * j, { length: 0.008 });
  trajectory.y.length = 0.002;
  const figure = snapshots({ title: "", rows: [{ trajectory }], range: [0, 126] });
  const svg = await figure.svg();
  assertEquals(picturesOf(svg), [[[10, 11, 12], [0, 1, 2]]]);
  const [, width, height] = svg.match(/<image [^>]*?width="([\d.]+)" height="([\d.]+)"/);
  assertAlmostEquals(width / height, 4, 0.01);
  const [{ data, layout }] = plotlyForm(figure);
  assertEquals(data[0].z, [[0, 1, 2], [10, 11, 12]]);
  assertEquals([layout.yaxis.scaleanchor, layout.yaxis.scaleratio], ["x", 1]);
});

Deno.test("rows share a scale, and each picture names its own time", async () => {
  const rows = [
    { trajectory: field(7, [2, 2], (frame) => frame / 2, { dt: 1e-7, startTime: 1 }) },
    { trajectory: field(7, [2, 2], (frame) => -frame, { dt: 0.1, startTime: -0.2 }) },
  ];
  const svg = await snapshots({ title: "", rows }).svg();
  assertEquals(picturesOf(svg).map((rows) => rows[0][0]), [63, 74, 84, 95, 63, 42, 21, 0]);
  assertEquals(timesOf(svg), ["1", "1.0000002", "1.0000004", "1.0000006", "−0.2", "0", "0.2", "0.4"]);
});

Deno.test("a prediction that starts later is set beside the truth at its own times", async () => {
  const truth = field(10, [2, 2], (frame) => frame);
  const rows = [{ trajectory: truth }, { trajectory: windowOf(truth, 6, 4) }];
  const shown = async (options) =>
    picturesOf(await snapshots({ title: "", rows, range: [0, 126], ...options }).svg()).map((rows) =>
      rows[0][0]
    );
  assertEquals(await shown({}), [6, 7, 8, 9, 6, 7, 8, 9]);
  assertEquals(await shown({ times: [7.2] }), [7, 7]);
  assertEquals(await shown({ frames: [1] }), [1, 7]);
});

Deno.test("a figure shows the chosen component, and by default a complex unknown's modulus", async () => {
  const components = ["q_re", "q_im", "n"];
  const line = field(2, [2], (frame, _i, _j, c) => (frame + 1) * [3, 4, 7][c], { components });
  for (const [component, size] of [[undefined, 5], ["|q|", 5], ["q_im", 4], ["n", 7]]) {
    const svg = await heatMaps({ title: "", panels: [{ trajectory: line }], component, range: [0, 126] })
      .svg();
    assertEquals(picturesOf(svg), [[[2 * size, 2 * size], [size, size]]]);
    assert(svg.includes(`>${component === "q_im" ? "Im q" : component ?? "|q|"}<`));
  }
});

/** The frames that a browser shows at a time, by the rules of CSS animations; with no time, without the rules. */
function visibleAt(svg, milliseconds?) {
  const period = Number(svg.match(/ (\d+)ms step-end infinite/)[1]);
  const share = Number(svg.match(/visible}([\d.]+)%/)[1]) / 100;
  return [
    ...svg.matchAll(
      /<g( visibility="hidden")? style="animation-delay:(-?\d+)ms">(.*?)<\/g>/g,
    ),
  ]
    .filter(([, hidden, delay]) =>
      milliseconds === undefined ? !hidden : (milliseconds - delay) % period < share * period
    )
    .map((match) => match[3]).join("");
}

Deno.test("an animation shows one frame at a time, in order and on one scale, and rests on the last", async () => {
  const panels = [1, -1].map((sign) => ({
    trajectory: field(3, [2, 2], (frame) => sign * [21, 0, 5][frame]),
  }));
  const figure = animation({ title: "Film", panels, duration: 3 });
  const svg = await figure.svg();
  for (
    const [time, frame, levels] of [[500, 0, [42, 0]], [1500, 1, [21, 21]], [2500, 2, [26, 16]], [3500, 0, [
      42,
      0,
    ]], [undefined, 2, [26, 16]]]
  ) {
    assertEquals(timesOf(visibleAt(svg, time)), [`${frame}`]);
    assertEquals(picturesOf(visibleAt(svg, time)).map((rows) => rows[0][0]), levels);
  }
  assertEquals(String(figure), "[Animation: Film]");
  assertEquals(plotlyForm(figure).map(({ data }) => [data[0].z[0][0], data[0].zmax]), [[5, 21], [-5, 21]]);

  const path = await Deno.makeTempFile({ suffix: ".svg" });
  await saveFigure(path, figure, { still: true });
  const still = await Deno.readTextFile(path);
  await Deno.remove(path);
  assert(still.includes("Film, t = 2") && !still.includes("<style"));
  assertEquals(picturesOf(still).length, 2);
});

Deno.test("a curve's spike moves to the right, however fine the grid", async () => {
  const trajectory = field(2, [4001], (frame, i) => i === 1001 + 2000 * frame ? 1 : 0);
  const svg = await animation({ title: "", panels: [{ trajectory }], duration: 2 }).svg();
  for (const [time, place] of [[500, 0.25], [1500, 0.75]]) {
    const numbers = visibleAt(svg, time).match(/ d="([^"]*)"/)[1].match(/-?\d+/g).map(Number);
    const points = [[0, 0]];
    for (let i = 2; i < numbers.length; i += 2) {
      points.push(points.at(-1).map((sum, k) => sum + numbers[i + k]));
    }
    const peak = points.reduce((best, point) => point[1] < best[1] ? point : best);
    assertAlmostEquals(peak[0] / points.at(-1)[0], place, 0.002);
    assertLess(points.length, 1500);
  }
});

Deno.test("three panels of 20 frames of 64² stay small, and a long trajectory is thinned evenly", async () => {
  const modes = Array.from({ length: 12 }, (_, m) => [m % 7 + 1, (5 * m) % 13 - 6]);
  const waves = (speed) =>
    field(
      20,
      [64, 64],
      (t, i, j) =>
        modes.reduce(
          (sum, [p, q], m) => sum + Math.cos((p * i + q * j) * Math.PI / 32 + m * m + speed * m * t),
          0,
        ),
    );
  const [truth, prediction] = [waves(0.1), waves(0.103)];
  const panels = [{ trajectory: truth }, { trajectory: prediction }, {
    trajectory: difference(prediction, truth),
    label: "error",
  }];
  assertLess((await animation({ title: "", panels }).svg()).length, 150_000);
  const long = await animation({ title: "", panels: [{ trajectory: field(100, [2], Math.max) }] }).svg();
  assertEquals(timesOf(long), Array.from({ length: 25 }, (_, i) => `${3 + 4 * i}`));
});

Deno.test("text stays text, and values that are not finite leave the drawing whole", async () => {
  const text = "</style><b>&";
  const broken = (shape) => field(2, shape, (frame, i) => [NaN, Infinity, 0, -1e308][i] * frame);
  for (const colors of ["diverging", "log"]) {
    const options = { title: text, label: text, colors };
    for (
      const figure of [
        snapshots({ ...options, rows: [{ title: text, trajectory: broken([4, 2]) }] }),
        ...[[4], [4, 2]].map((shape) =>
          animation({ ...options, panels: [{ title: text, trajectory: broken(shape) }] })
        ),
      ]
    ) {
      assert(
        !/<b>|<script|&(?!#\d+;)|NaN|Infinity|undefined/.test(
          (await figure.svg()).replace(/data:[^"]+/g, ""),
        ),
      );
    }
  }
});

Deno.test("what cannot be drawn is refused, with what to do instead", () => {
  const plane = { trajectory: field(3, [2, 2], Math.max) };
  const line = { trajectory: field(3, [4], Math.max) };
  const later = { trajectory: field(2, [2, 2], Math.max, { startTime: 9 }) };
  const pair = field(3, [2], Math.max, { components: ["u", "v"] });
  for (
    const [action, message] of [
      [() => heatMaps({ title: "", panels: [plane] }), "Use snapshots("],
      [() => heatMaps({ title: "", panels: [{ trajectory: pair }], component: "|u|" }), "one of u, v"],
      [() => snapshots({ title: "", rows: [plane, line] }), "Row 2 is a field on a line"],
      [() => snapshots({ title: "", rows: [plane], times: [3] }), "runs from 0 to 2"],
      [() => snapshots({ title: "", rows: [plane], times: [NaN] }), "no time NaN"],
      [() => snapshots({ title: "", rows: [plane], frames: 2 }), "must be an array"],
      [() => snapshots({ title: "", rows: [plane], frames: [3] }), "from 0 to 2"],
      [() => snapshots({ title: "", rows: [plane], frames: [0], times: [0] }), "not both"],
      [() => snapshots({ title: "", rows: [plane, later] }), "no time in common"],
      [() => animation({ title: "", panels: [plane, line] }), "either lines or 2D"],
      [() => animation({ title: "", panels: [line], frames: Array(201).fill(0) }), "from 1 to 200"],
      [() => animation({ title: "", panels: [line], duration: 0 }), "duration"],
      [() => difference(plane.trajectory, pair), "2 points of u, v from 3 frames × 2 × 2 points"],
    ]
  ) assertThrows(action, InputError, message);
});
