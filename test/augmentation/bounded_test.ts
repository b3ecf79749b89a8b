// What bounded data bears. The data are exact solutions, and their images are judged against formulas.
import { augment } from "../../lib/api/augment.ts";
import { InputError } from "../../lib/support/errors.ts";
import { Random } from "../../lib/numerics/random.ts";
import { shiftMonotonically } from "../../lib/interpolators/monotone.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertThrows,
} from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";

const NU = 0.05;
const HEAT = "u_t = 0.05*u_xx";

/** Runs of a rod on [offset, offset + 1]. `cells` says where row j lies: at (j + first) / cells. */
function rods({ points, cells, first = 0, ends = [0, 0], wave = Math.sin, offset = 0, unit = 1, count = 6 }) {
  return Array.from({ length: count }, (_, run) => {
    const random = new Random("rod", run);
    const sizes = [1, 2, 3].map(() => random.normal());
    const exact = (x, t) =>
      unit * sizes.reduce(
        (u, size, i) => u + size * Math.exp(-NU * ((i + 1) * Math.PI) ** 2 * t) * wave((i + 1) * Math.PI * x),
        ends[0] + (ends[1] - ends[0]) * x,
      );
    const values = new Float64Array(12 * points).map((_, i) =>
      exact((i % points + first) / cells, 0.02 * Math.floor(i / points))
    );
    const axes = [{
      points,
      length: (points - 1) / cells,
      origin: offset + first / cells,
      bounded: "on-walls",
    }];
    return { axes, components: ["u"], values, frames: 12, dt: 0.02, startTime: 0, exact };
  });
}

function kept(data, equation, options = {}) {
  let uses;
  const copies = augment(data, { equation, copies: 8, onPlan: (plan) => uses = plan, ...options });
  return { copies, names: uses.filter(({ strength }) => strength > 0).map(({ name }) => name), uses };
}

Deno.test("a mirror is about the middle of the walls, wherever the rows lie between them", () => {
  for (const [points, cells, first] of [[33, 32, 0], [32, 32, 0], [32, 32, 1], [32, 32, 0.5]]) {
    const data = rods({ points, cells, first, offset: 7, unit: 1e-5 });
    const { copies } = kept(data, HEAT, { symmetries: "flip-x", copies: 2 });
    data.forEach(({ exact, axes }, run) => {
      const mirrored = new Float64Array(12 * points).map((_, i) =>
        exact(1 - (i % points + first) / cells, 0.02 * Math.floor(i / points))
      );
      const pair = copies.slice(2 * run, 2 * run + 2);
      assertLess(
        Math.min(...pair.map(({ values }) => relativeError(values, mirrored))),
        1e-12,
        `${points} ${first}`,
      );
      pair.forEach(({ origin, length }) => assertEquals([origin, length], [axes[0].origin, axes[0].length]));
    });
  }
});

Deno.test("only moves that keep the boundary values are used", () => {
  const labels = (data) =>
    kept(data, HEAT).uses.filter(({ strength }) => strength > 0).map(({ name }) => name).sort().join();
  const grid = { points: 33, cells: 32 };
  // g5 multiplies u and flip-u negates it, both about the mean of the walls' values, and g6 adds a constant to it.
  assertEquals(labels(rods(grid)), "flip-u,flip-x,flip-xu,g1,g5");
  assertEquals(labels(rods({ ...grid, ends: [0.5, 0.5] })), "flip-u,flip-x,flip-xu,g1,g5");
  assertEquals(labels(rods({ ...grid, ends: [-0.5, 0.5] })), "flip-xu,g1");
  assertEquals(labels(rods({ ...grid, ends: [0, 1] })), "flip-xu,g1");
  assertEquals(labels(rods({ ...grid, wave: Math.cos })), "flip-u,flip-x,flip-xu,g1,g5,g6");
  assertEquals(
    labels(rods({ points: 32, cells: 32, first: 0.5, ends: [0.5, 0.5] })),
    "flip-u,flip-x,flip-xu,g1,g5",
  );
  assertEquals(labels(rods({ points: 32, cells: 32, ends: [0, 1] })), "flip-xu,g1");
  for (const ends of [[0.5, 0.5], [0, 1]]) {
    for (const { values } of kept(rods({ ...grid, ends }), HEAT).copies) {
      assertAllClose([values[0], values.at(-1)], ends, 1e-9);
    }
  }
  assertThrows(() => kept(rods(grid), HEAT, { symmetries: "g2" }), InputError, "ends of x");
});

Deno.test("a wall that leaks a little is not taken for one that holds its slope", () => {
  // Each wave has u_x = 0 at x = 0, and u_x = -0.1 u at x = 1.
  const roots = [0.3110528, 3.1730972, 6.2990594];
  const data = rods({ points: 129, cells: 128 }).map((run, index) => ({
    ...run,
    values: run.values.map((_, i) =>
      roots.reduce(
        (u, k, n) =>
          u +
          Math.cos(index + 2 * n) * Math.exp(-NU * k * k * 0.02 * Math.floor(i / 129)) *
            Math.cos(k * (i % 129) / 128),
        0,
      )
    ),
  }));
  assert(!kept(data, HEAT).names.includes("g6"));
});

Deno.test("a channel keeps its shift along the walls, and each wall its value", () => {
  const [nx, ny] = [16, 17];
  const data = [0, 1, 2, 3].map((run) => ({
    axes: [{ points: nx, length: 2 * Math.PI, origin: 0 }, {
      points: ny,
      length: Math.PI,
      origin: 1,
      bounded: "on-walls",
    }],
    ...{ components: ["u"], frames: 6, dt: 0.1, startTime: 0 },
    values: new Float64Array(6 * nx * ny).map((_, i) => {
      const [t, x, y] = [
        0.1 * Math.floor(i / nx / ny),
        2 * Math.PI * (Math.floor(i / ny) % nx) / nx,
        Math.PI * (i % ny) / (ny - 1),
      ];
      return y / Math.PI + Math.exp(-0.2 * t) * Math.sin(x + run) * Math.sin(y) +
        Math.exp(-0.8 * t) * Math.cos(2 * x - run) * Math.sin(2 * y);
    }),
  }));
  const { copies, names } = kept(data, "u_t = 0.1*Δu");
  assertEquals(names.sort(), ["flip-x", "g1", "g2"]);
  for (const { values } of copies) {
    for (let at = 0; at < values.length; at += ny) {
      assertAlmostEquals(values[at], 0, 1e-12);
      assertAlmostEquals(values[at + ny - 1], 1, 1e-12);
    }
  }
});

Deno.test("a run's images all come up before any repeats, and a notice counts them", () => {
  const notices = [];
  const [run] = rods({ points: 33, cells: 32 });
  const copies = augment([run], {
    equation: HEAT,
    symmetries: "flip-x,flip-u",
    copies: 6,
    onNotice: (text) => notices.push(text),
  });
  assertEquals(copies.length, 6);
  assertEquals(new Set(copies.slice(0, 4).map(({ values }) => values.join())).size, 4);
  assert(notices.some((text) => text.includes("only 4 different images")));
});

Deno.test("a shift across shocks keeps the total, makes no new extremum, and is of second order where all is smooth", () => {
  const shifted = (values, cells) => {
    const out = new Float64Array(values.length);
    shiftMonotonically(values, cells, out);
    return out;
  };
  const step = new Float64Array(32).map((_, j) => j > 5 && j < 20 ? 1 : 0.01);
  for (const cells of [0.3, -7.5, 40.9]) {
    const image = shifted(step, cells);
    assertAlmostEquals(image.reduce((a, b) => a + b), step.reduce((a, b) => a + b), 1e-12);
    assert(image.every((value) => value >= 0.01 - 1e-15 && value <= 1 + 1e-15));
  }
  const [coarse, fine] = [32, 64].map((points) => {
    const wave = (cells) =>
      new Float64Array(points).map((_, j) => Math.sin(2 * Math.PI * (j - cells) / points));
    return relativeError(shifted(wave(0), -3.3), wave(-3.3));
  });
  assertGreater(coarse / fine, 4);
});
