// Datasets of formats 2 and 3 as they were first written. They are never made again.
import { fileURLToPath } from "node:url";
import { readTrajectories } from "../../lib/api/files.ts";
import { assertEquals } from "../assert.ts";

const GRID = { frames: 3, points: 6, length: 3, origin: -1, dt: 0.25, startTime: 2 };
const LAYOUTS = {
  flow: { y: { points: 4, length: 5, origin: 0.5 }, components: ["v", "u"] },
  complex_wave: { components: ["psi_re", "psi_im", "psi_t_re", "psi_t_im"] },
};

/** Two trajectories, whose values count up in the order in which a trajectory holds them. */
function counting(layout) {
  const size = GRID.frames * layout.components.length * GRID.points * (layout.y?.points ?? 1);
  return [0, 1].map((n) => ({
    ...GRID,
    ...layout,
    values: new Float64Array(size).map((_, i) => 1000 * n + i),
  }));
}

for (const [name, layout] of Object.entries(LAYOUTS)) {
  for (const file of [`${name}.h5`, `${name}.npz`]) {
    Deno.test(`version 2: ${file} opens whole`, async () => {
      assertEquals(
        await readTrajectories(fileURLToPath(new URL(`v2/${file}`, import.meta.url))),
        counting(layout),
      );
    });
  }
}

for (const file of ["unequal.h5", "unequal.npz"]) {
  Deno.test(`version 3: ${file} opens whole`, async () => {
    const [long, short] = counting(LAYOUTS.flow);
    assertEquals(
      await readTrajectories(fileURLToPath(new URL(`v3/${file}`, import.meta.url))),
      [long, { ...short, frames: 2, values: short.values.slice(0, 2 * 48) }],
    );
  });
}

const AXIS = { points: 4, length: 5, origin: 0.5 };
/** The layouts that version 3 added, each with a static field and a parameter. */
const LATER_LAYOUTS = {
  channel_3d: { y: { ...AXIS, bounded: "on-walls" }, z: AXIS, components: ["u", "p"] },
  steady: { bounded: "cell-centres", y: AXIS, steady: true, frames: 1, dt: 1, startTime: 0 },
};

function countingWithGiven(layout) {
  const points = GRID.points * layout.y.points * (layout.z?.points ?? 1);
  const size = (layout.frames ?? GRID.frames) * (layout.components?.length ?? 1) * points;
  return [0, 1].map((n) => ({
    ...GRID,
    ...layout,
    values: new Float64Array(size).map((_, i) => 1000 * n + i),
    given: [{ name: "k", kind: "static" }, { name: "nu", kind: "parameter" }],
    givenValues: [new Float64Array(points).map((_, i) => n - i), Float64Array.of(0.25 + n)],
  }));
}

for (const [name, layout] of Object.entries(LATER_LAYOUTS)) {
  for (const file of [`${name}.h5`, `${name}.npz`]) {
    Deno.test(`version 3: ${file} opens whole`, async () => {
      const path = fileURLToPath(new URL(`v3/${file}`, import.meta.url));
      assertEquals(await readTrajectories(path), countingWithGiven(layout));
    });
  }
}
