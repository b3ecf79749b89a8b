import { positionsOf } from "../../lib/grids/axis.ts";
import { layoutOf, selectComponents } from "../../lib/api/trajectory.ts";
import { compose, identityMap, invert } from "../../lib/api/point_map.ts";
import { toPublicMap } from "../../lib/api/point_map.ts";
import { transform } from "../../lib/api/symmetries.ts";
import { assertEquals, assertLess, assertThrows } from "../assert.ts";

const components = ["a", "b", "c"];
const exact = (
  t,
  x,
  y,
) => [Math.sin(x + t) + Math.cos(2 * y), Math.cos(x - 2 * y) * t, 1 + Math.sin(2 * y + 1)];

function sampled(solution, layout) {
  const [xs, ys] = layoutOf(layout).axes.map((axis) => [...positionsOf(axis)]);
  const times = Array.from({ length: layout.frames }, (_, i) => layout.startTime + i * layout.dt);
  const values = times.flatMap((t) =>
    components.flatMap((_, c) => xs.flatMap((x) => ys.map((y) => solution(t, x, y)[c])))
  );
  return { ...layout, values: Float64Array.from(values) };
}

const data = sampled(exact, {
  frames: 3,
  dt: 0.3,
  startTime: 0.2,
  points: 16,
  length: 2 * Math.PI,
  origin: -0.7,
  y: { points: 15, length: Math.PI, origin: 0.4 },
  components,
});

function assertSame(a, b) {
  const numbers = (of) => [of.dt, of.startTime, ...layoutOf(of).axes.flatMap(Object.values), ...of.values];
  const expected = numbers(b);
  assertLess(Math.max(...numbers(a).map((value, i) => Math.abs(value - expected[i]))), 1e-11);
}

const pointMapOf = ({ timeScale, timeShift }, field) => toPublicMap({ timeScale, timeShift, ...field });
const mapOf = (clock, space, carriers, at) => pointMapOf(clock, { space, carriers, components, at });
const turn = mapOf({ timeScale: -2, timeShift: 1 }, [0, -2, 1, 0], [], (t) => ({
  shift: [0.3 * t, 0.1],
  matrix: [0, 1, 0, 1, 0, 0, 0, 0, 3],
  offset: [0, 0, t],
}));
const boost = mapOf(identityMap, [1, 0, 0, 1], [{ real: 0, imaginary: 1, waveVector: [1, 2] }], (t) => ({
  shift: [t, 2 * t],
  matrix: [Math.cos(t), -Math.sin(t), 0, Math.sin(t), Math.cos(t), 0, 0, 0, 1],
  offset: [0, 0, 0],
}));
const plain = { ...identityMap, spaceScale: -1, timeShift: 0.5, shift: (t) => 0.2 + t, gain: () => 2 };

Deno.test("a swap of axes and a carrier move a field as their formulas say", () => {
  const turned = transform(data, turn);
  assertEquals([turned.points, turned.y.points, turned.length], [15, 16, 2 * Math.PI]);
  assertSame(
    turned,
    sampled((time, x, y) => {
      const t = (1 - time) / 2;
      const [a, b, c] = exact(t, y - 0.1, (0.3 * t - x) / 2);
      return [b, a, 3 * c + t];
    }, turned),
  );
  assertSame(
    transform(data, boost),
    sampled((t, x, y) => {
      const [a, b, c] = exact(t, x - t, y - 2 * t);
      const angle = x - t + 2 * (y - 2 * t) + t;
      return [a * Math.cos(angle) - b * Math.sin(angle), a * Math.sin(angle) + b * Math.cos(angle), c];
    }, data),
  );
});

Deno.test("composing and inverting maps of fields agree with transforming in turn", () => {
  const scaled = compose(invert(turn), boost, turn);
  for (
    const maps of [[boost, turn], [plain, boost], [boost, boost], [turn, plain], [turn, scaled, identityMap]]
  ) {
    const image = maps.reduce((moved, map) => transform(moved, map), data);
    assertSame(transform(data, compose(...maps)), image);
    assertSame(transform(image, invert(compose(...maps))), data);
  }
});

Deno.test("a map fits data with fewer components, unless it mixes in the others", () => {
  for (const names of [["c"], ["b", "a"]]) {
    const map = compose(boost, turn);
    assertSame(
      transform(selectComponents(data, ...names), map),
      selectComponents(transform(data, map), ...names),
    );
  }
  assertThrows(() => transform(selectComponents(data, "a"), turn), Error, "mixes a with b");
});

Deno.test("what does not keep the grid is refused", () => {
  assertThrows(() => transform({ ...data, length: 7 }, boost), Error, "phase must be periodic");
  assertThrows(() => compose({ ...identityMap, offset: () => 1 }, boost), Error, "Put the boost first");
  const shear = pointMapOf(identityMap, { ...turn.field, space: [1, 1, 0, 1] });
  assertThrows(() => transform(data, shear), Error, "each axis to one axis");
});
