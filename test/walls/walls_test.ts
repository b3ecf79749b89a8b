import { fieldOf } from "../../lib/grids/trajectory.ts";
import { join } from "node:path";
import {
  augment,
  discover,
  frameOf,
  generate,
  InputError,
  inspect,
  parseEquation,
  readTrajectories,
  solve,
  solveAgain,
  symmetryOf,
  transform,
  unfold,
  withWalls,
  writeTrajectories,
} from "../../lib/mod.ts";
import { positionsOf } from "../../lib/grids/axis.ts";
import { fromFlat, layoutOf } from "../../lib/api/trajectory.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertRejects,
  assertThrows,
} from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { axis, clampedBeam, HEAT, heat, KINDS, noisy, PLACEMENTS, sampled } from "./series.ts";

const { sin, cos, exp, PI } = Math;
const folder = Deno.makeTempDirSync();
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));

const small = { points: 17 }, other = { points: 20, from: -2, width: 2.5 };
const LINES = KINDS.flatMap((kind) => PLACEMENTS.map((placement) => [kind, [axis(kind, placement)]]));
const PLANES = [
  ["zero-slope", [axis("zero-slope", "cell-centres", small), axis("zero-slope", "cell-centres", small)]],
  ["x=zero-value,y=zero-slope", [
    axis("zero-value", "on-walls", small),
    axis("zero-slope", "cell-centres", other),
  ]],
  ["y=zero-value", [axis(undefined, "on-walls", { points: 24 }), axis("zero-value", "on-walls", other)]],
];

function usedBy(data, options) {
  let uses;
  const copies = augment(data, { ...options, onPlan: (planned) => uses = planned });
  return {
    copies,
    used: uses.filter(({ strength }) => strength > 0),
    labels: uses.map(({ label }) => label).join(),
  };
}

Deno.test("the hint of inspect, once followed, gives the true walls, and solving repeats the series", () => {
  for (const [walls, axes] of [...LINES, ...PLANES]) {
    const truth = heat(axes, 0, { frames: 6 });
    assertEquals(inspect([truth]).suggestedWalls, walls);
    const [walled] = withWalls([truth], { walls });
    layoutOf(walled).axes.forEach((own, i) => {
      assertEquals(own.walls?.placement, axes[i].kind && axes[i].placement);
      assertAlmostEquals(own.length, axes[i].width, 1e-12);
      assertAlmostEquals(positionsOf(own)[5], axes[i].origin + 5 * axes[i].step, 1e-12);
    });
    const { obeys, periodic, resolved, suggestedWalls } = inspect([walled], HEAT);
    assertEquals([obeys, periodic, resolved, suggestedWalls], [true, true, true, undefined]);
    const again = solveAgain(HEAT, walled);
    assertEquals(layoutOf(again).axes, layoutOf(walled).axes);
    assertAllClose(again.values, truth.values, 1e-8, walls);
  }
});

Deno.test("walls are found in other units, and through noise", () => {
  for (const [walls, [{ placement }]] of LINES) {
    const truth = heat([axis(walls, placement, { points: 64 })], 1, { frames: 30 });
    const tiny = { ...truth, values: truth.values.map((value) => Math.fround(1e-9 * value)) };
    for (const data of [tiny, noisy(truth, 1e-3)]) {
      assertEquals(inspect([data], HEAT).suggestedWalls, walls);
      assertEquals(withWalls([data], { walls })[0].walls.placement, placement);
    }
  }
});

Deno.test("no walls are suggested for a crop, for walls of two kinds, or against the equation", () => {
  const line = [axis("zero-value", "on-walls", { points: 64, from: 0, width: 1 })];
  const crop = sampled(line, (t, x) => exp(-0.4 * t) * sin(2 * x + 0.4));
  const twoKinds = sampled(line, (t, x) => exp(-0.1 * (1.5 * PI) ** 2 * t) * sin(1.5 * PI * x));
  const warm = sampled(line, (t, x) => 1 + exp(-0.1 * PI ** 2 * t) * sin(PI * x));
  for (const data of [crop, noisy(crop, 3e-3), twoKinds, warm, clampedBeam(64)]) {
    assertEquals(inspect([data]).suggestedWalls, undefined);
  }
  for (const equation of ["kdv", "u_t = 0.2*u_xx"]) {
    assertEquals(inspect([heat(line)], equation).suggestedWalls, undefined);
  }
});

Deno.test("walls are refused where the equation lacks their mirror", async () => {
  const problem = { initial: [0, 1, 2, 1, 0], length: 1, dt: 0.01, frames: 2 };
  const refusals = [
    ["kdv", "zero-value", "no mirror in x at all"],
    ["burgers", "zero-slope", "It has the mirror for zero-value"],
    ["u_t = u_xx + u^2", "zero-value", "(x, u) → (-x, -u)"],
    ["u_t = u_xx + sin(x)", "zero-value", "about x = 1"],
    ["u_t = u_xx", "dirichlet", "zero-value, zero-slope"],
    ["u_t = u_xx", "y=zero-value", "one of x, u"],
  ];
  for (const [equation, walls, reason] of refusals) {
    assertThrows(() => solve(equation, { ...problem, walls }), InputError, reason);
  }
  await assertRejects(
    () => generate({ equation: "kdv", samples: 1, walls: "zero-slope" }),
    InputError,
    "no mirror",
  );
  const flow = { equation: "burgers2d", samples: 1 };
  await assertRejects(
    () => generate({ ...flow, walls: "zero-value" }),
    InputError,
    "x.u=zero-value,x.v=zero-slope",
  );
  await assertRejects(() => generate({ ...flow, walls: "x.u=zero-value" }), InputError, "Add x.v=");
});

Deno.test("a clamped beam is refused, and a hinged one is not", () => {
  const equation = "u_tt = -0.01*u_xxxx";
  for (const points of [24, 101]) {
    for (const walls of KINDS) {
      assertThrows(() => augment([clampedBeam(points)], { equation, walls }), InputError, "clamped beam");
    }
  }
  const line = [axis("zero-value", "on-walls", { from: 0, width: 1 })];
  const hinged = sampled(
    line,
    (t, x) => [1, 2].reduce((u, n) => u + sin(n * PI * x) * cos(n * n * PI * PI * t / 10), 0),
  );
  assertEquals(inspect(withWalls([hinged], { walls: "zero-value" }), equation).obeys, true);
});

Deno.test("a forcing is mirrored about the walls, wherever they are", () => {
  const problem = { initial: new Float64Array(17), length: PI, dt: 0.5, frames: 3 };
  for (const [walls, origin] of [["zero-value", 0], ["zero-slope", PI / 2]]) {
    const solved = solve("u_t = u_xx + sin(x)", { ...problem, walls, origin });
    assertAllClose(frameOf(solved, 2), positionsOf(solved).map((x) => (1 - exp(-1)) * sin(x)), 1e-8);
  }
});

Deno.test("a mode that only the periodic equation would amplify stays out", () => {
  const initial = Array.from({ length: 15 }, (_, j) => 0.01 * sin(PI * (j + 0.5) / 15));
  const walls = { walls: "zero-value", wallPoints: "cell-centres" };
  const solved = solve("u_t = u_xx + 0.98*u - u^3", { initial, ...walls, length: PI, dt: 5, frames: 21 });
  // The slowest mode's amplitude obeys a' = -0.02 a - 3 a³ / 4.
  const amplitude = ((1e4 + 37.5) * exp(4) - 37.5) ** -0.5;
  assertAllClose(frameOf(solved, 20), initial.map((value) => 100 * amplitude * value), 1e-4);
});

Deno.test("augmented copies are solutions between the same walls, on as many points", () => {
  for (const [walls, axes] of [...LINES, ...PLANES]) {
    const data = [0, 1].map((seed) => heat(axes, seed, { frames: 4 }));
    const { copies, labels } = usedBy(data, { equation: HEAT, walls, copies: 4 });
    assertEquals(/shift in y/.test(labels), false, labels);
    assertEquals(/space shift|shift in x/.test(labels), !axes[0].kind, labels);
    for (const copy of copies) {
      assertEquals(layoutOf(copy).axes.map(({ points }) => points), axes.map(({ points }) => points));
      assertAllClose(copy.values, solveAgain(HEAT, copy).values, 1e-7, walls);
      assertGreater(Math.max(...copy.values.map(Math.abs)), 0.1);
    }
  }
});

Deno.test("a mirror is about each trajectory's own centre, and a turn about that of the square", () => {
  for (const placement of PLACEMENTS) {
    const data = [0.7, -3].map((from) => heat([axis("zero-value", placement, { from })], 0, { frames: 2 }));
    const copies = augment(data, { equation: HEAT, walls: "zero-value", symmetries: "flip-x", copies: 8 });
    const flipped = copies.map((copy, i) => {
      const source = data[Math.floor(i / 8)];
      assertEquals(copy.origin, source.origin);
      if (relativeError(copy.values, source.values) < 1e-12) return false;
      assertAllClose(frameOf(copy, 1), frameOf(source, 1).toReversed(), 1e-12);
      return true;
    });
    assert(flipped.slice(0, 8).includes(true) && flipped.slice(8).includes(true));
  }
  const square = heat(PLANES[0][1], 0, { frames: 1 });
  const options = { equation: HEAT, walls: "zero-slope", symmetries: "turn-left", copies: 8 };
  const turned = augment([square], options).find(({ values }) => relativeError(values, square.values) > 1e-9);
  assertAllClose(
    turned.values,
    square.values.map((_, i) => square.values[i % 17 * 17 + 16 - Math.floor(i / 17)]),
    1e-12,
  );
});

Deno.test("symmetries that move the walls or their values are not used, and refused by name", () => {
  const data = (kind) => [heat([axis(kind)])];
  const offsets = KINDS.map((walls) =>
    usedBy(data(walls), { equation: HEAT, walls }).labels.match(/shift/g).length
  );
  // Both have the time shift, and only zero slope the shift of u.
  assertEquals(offsets, [1, 2]);
  assertThrows(
    () => augment(data("zero-value"), { equation: HEAT, walls: "zero-value", symmetries: "g2" }),
    InputError,
    "does not keep the walls",
  );
  const [walled] = withWalls(data("zero-value"), { walls: "zero-value" });
  assertThrows(() => transform(walled, symmetryOf("kdv", "g2").at(1)), InputError, "unfold");
});

Deno.test("data that is not periodic is by default never shifted round its ends", () => {
  const line = [axis("zero-value", "on-walls", { points: 128, from: 0, width: 1 })];
  const front = (x0) => sampled(line, (t, x) => 0.5 - 0.5 * Math.tanh((x - x0 - 0.5 * t) / 0.008));
  const standing = sampled(line, (_, x) => -Math.tanh((x - 0.5) / 0.004));
  const cases = [
    [HEAT, heat(line)],
    [HEAT, noisy(heat(line), 0.01)],
    [HEAT, noisy(sampled(line, (t, x) => exp(-0.4 * t) * sin(2 * x + 0.5)), 0.02)],
    ["u_t + u*u_x = 0.002*u_xx", front(0.2)],
    ["u_t + u*u_x = 0.002*u_xx", standing],
  ];
  cases.forEach(([equation, data], i) => {
    const { used } = usedBy([data], { equation });
    assertEquals(used.filter(({ label }) => /space shift|boost|reflection/.test(label)), [], `case ${i}`);
  });
});

Deno.test("generated data has the points and the length asked for, and its walls hold", async () => {
  const box = { x: { u: "zero-value", v: "zero-slope" }, y: { u: "zero-slope", v: "zero-value" } };
  const brief = { frames: 4, duration: 0.3, lengthJitter: 0 };
  const cases = [
    ["burgers", "zero-value", { points: 129, length: 3 }],
    ["nls", "zero-value", { points: 65, length: 10 }],
    ["u_tt = u_xx - u^3", "zero-slope", { points: 33, length: 5 }],
    ["burgers2d", box, { points: 17, length: 3, initial: { width: 1 } }],
    ["navier-stokes", "zero-value", { points: 17, length: 3, initial: { width: 1 } }],
  ];
  for (const [equation, walls, size] of cases) {
    const options = { equation, walls, samples: 1, protocol: { ...brief, ...size }, cache: false };
    const [data] = await generate(options);
    assertEquals([data.points, data.length, data.origin], [size.points, size.length, 0]);
    assertGreater(Math.max(...data.values.map(Math.abs)), 0.01);
    if (data.walls.kinds[data.components?.[0] ?? "u"] === "zero-value") {
      assertEquals(fieldOf(fromFlat(data), 3, 0).at(-1), 0);
    }
    // The periodic solver knows nothing of walls.
    for (const one of [data, ...augment([data], { equation, copies: 3 })].map(unfold)) {
      assertAllClose(solveAgain(equation, one, { tolerance: 1e-5 }).values, one.values, 3e-3, equation);
    }
  }
  const [rod] = await generate({
    equation: HEAT,
    samples: 1,
    walls: "zero-slope",
    wallPoints: "cell-centres",
    protocol: { points: 16, length: 2, frames: 2, duration: 1, lengthJitter: 0, durationJitter: 0 },
    initial: (x, length) => x.map((x) => cos(PI * x / length)),
    cache: false,
  });
  const exact = Array.from({ length: 16 }, (_, j) => exp(-0.1 * PI * PI / 4) * cos(PI * (j + 0.5) / 16));
  assertAllClose(frameOf(rod, 1), exact, 1e-8);
});

Deno.test("files remember their walls, and a length is the distance between them", async () => {
  for (const [i, [walls, axes]] of [LINES[0], LINES[3], PLANES[1]].entries()) {
    const data = withWalls([heat(axes, 0, { frames: 3 })], { walls });
    for (const extension of ["npz", "h5"]) {
      const path = join(folder, `${i}.${extension}`);
      await writeTrajectories(path, data);
      const [read] = await readTrajectories(path);
      assertEquals([read.values, read.walls, read.y?.walls], [
        data[0].values,
        data[0].walls,
        data[0].y?.walls,
      ]);
      assertAlmostEquals(read.length, axes[0].width, 1e-12);
      assertEquals((await readTrajectories(path, { walls: "none" }))[0].walls, undefined);
    }
  }
  // Equal ends, which without walls would pass for a repeated point.
  const even = sampled([axis("zero-slope")], (t, x) => exp(-t) * cos(2 * PI * (x - 0.7) / 1.5), {
    frames: 3,
  });
  const path = join(folder, "even.csv");
  await Deno.writeTextFile(path, [0, 1, 2].map((frame) => frameOf(even, frame).join()).join("\n"));
  const [read] = await readTrajectories(path, { walls: "zero-slope", length: 1.5, dt: 0.05 });
  assertEquals([read.points, read.length, read.walls.placement], [33, 1.5, "on-walls"]);
});

Deno.test("an equation is discovered between walls", () => {
  const data = withWalls([0, 1].map((seed) => heat(LINES[0][1], seed, { frames: 40, dt: 0.02 })), {
    walls: "zero-value",
  });
  assertEquals(parseEquation(discover(data).equation).text, parseEquation("u_t = 0.1*u_xx").text);
});
