// Exact solutions with parameters, static fields, bounded axes and a third axis.
import { positionsOf } from "../../lib/grids/axis.ts";
import { Random } from "../../lib/numerics/random.ts";

const CIRCLE = { points: 16, length: 2 * Math.PI, origin: 0 };

/** The values of a function of the position on some axes. */
export function tabulate(axes, f) {
  const points = axes.reduce(
    (outer, axis) => outer.flatMap((p) => [...positionsOf(axis)].map((x) => [...p, x])),
    [[]],
  );
  return points.map((point) => f(...point));
}

function runs(count, axes, make, { frames = 6, dt = 0.25 } = {}) {
  return Array.from({ length: count }, (_, index) => {
    const { solution, ...given } = make(new Random("domains", index));
    const values = Array.from(
      { length: frames },
      (_, frame) => tabulate(axes, (...x) => solution(frame * dt, ...x)),
    );
    return {
      axes,
      components: ["c"],
      frames,
      dt,
      startTime: 0,
      values: Float64Array.from(values.flat()),
      ...given,
    };
  });
}

/** c_t = nu c_xx, with nu from 0.02 to 1. */
export function viscosities(count) {
  return runs(count, [CIRCLE], (random) => {
    const nu = 0.02 * 50 ** random.uniform(), phase = random.uniform(0, 7), size = random.uniform(0.5, 1);
    return {
      solution: (t, x) => size * Math.exp(-4 * nu * t) * Math.sin(2 * x + phase),
      given: [{ name: "nu", kind: "parameter" }],
      givenValues: [Float64Array.of(nu)],
    };
  });
}

/** c_t = 2 cos(4 t) c. */
export function seasons(count) {
  return runs(count, [CIRCLE], (random) => {
    const phase = random.uniform(0, 7), size = random.uniform(0.3, 2);
    return { solution: (t, x) => size * Math.exp(Math.sin(4 * t) / 2) * Math.sin(x + phase) };
  });
}

/** c_t = u(x, y) c, between walls in x and bounded in y. The static field has the name of an export's input. */
export function media(count) {
  const axes = [
    {
      points: 6,
      length: Math.PI,
      origin: Math.PI / 12,
      walls: { placement: "cell-centres", kinds: { c: "zero-value" } },
    },
    { points: 9, length: 1, origin: 0, bounded: "on-walls" },
  ];
  return runs(count, axes, (random) => {
    const [a, b, slope] = [0, 1, 2].map(() => random.uniform(-1, 1));
    const rate = (x, y) => a * Math.cos(x) / 2 + b * y;
    return {
      solution: (t, x, y) => Math.sin(x) * (2 + slope * y) * Math.exp(rate(x, y) * t),
      given: [{ name: "u", kind: "static" }],
      givenValues: [Float64Array.from(tabulate(axes, rate))],
    };
  });
}

/** c_t + c_x + c_z = 0, bounded in y. */
export function slabs(count) {
  const axes = [{ ...CIRCLE, points: 6 }, { points: 5, length: 1, origin: 0.1, bounded: "cell-centres" }, {
    ...CIRCLE,
    points: 7,
  }];
  return runs(count, axes, (random) => {
    const [first, second] = [0, 1].map(() => random.uniform(0, 7));
    return { solution: (t, x, y, z) => y * Math.sin(x - t + first) + Math.sin(z - t + second) };
  });
}
