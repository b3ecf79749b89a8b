import { openDataset, readTrajectories } from "../../lib/datasets/open.ts";
import { Random } from "../../lib/numerics/random.ts";
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import {
  ascii,
  assertRefused,
  concat,
  encode,
  hdf5,
  npy,
  npz,
  positions,
  save,
  tensor,
  times,
  wave,
} from "../formats/fixtures.ts";
import { zipSync } from "npm:fflate@0.8.4";

const x = positions();
const vector = (values) => ({ shape: [values.length], values });
/** The wave at these times, in units of its frames. */
const waveAt = (instants, n = 0) => tensor([instants.length, 16], (i, j) => wave(n, instants[i], j));
const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Reads a file whole, and requires the same of windows that are read on demand. */
async function readRepaired(content, options = {}) {
  const path = save(content), notices = [];
  const data = await readTrajectories(path, { ...options, onNotice: (message) => notices.push(message) });
  using lazy = await openDataset(path, options, 0);
  data.forEach(({ frames, values }, index) => {
    assertEquals(lazy.header(index).frames, frames);
    const size = values.length / frames;
    for (const start of [0, 3, frames - 2]) {
      const window = lazy.read(index, { start, frames: 2 });
      assertEquals(window.values, values.slice(start * size, (start + 2) * size));
    }
  });
  return { data, said: notices.join("\n") };
}

Deno.test("a descending axis is flipped, with vectors and static fields keeping their meaning", async () => {
  const sizes = { t: 6, x: 8, y: 12, z: 10 };
  const file = (descending) => {
    const at = (letter, i) => descending.includes(letter) ? sizes[letter] - 1 - i : i;
    const phase = (i, j, k) => 2 * Math.PI * (at("x", i) / 8 + at("y", j) / 12 + at("z", k) / 10);
    const field = (shift) =>
      tensor([6, 8, 12, 10], (f, i, j, k) => Math.sin(phase(i, j, k) + shift + 0.2 * at("t", f)));
    const grid = Object.entries(sizes).map((
      [letter, size],
    ) => [letter, tensor([size], (i) => 1 + at(letter, i) / 4)]);
    const k = tensor([8, 12, 10], (...index) => 2 + Math.cos(phase(...index)));
    return npz({ u: field(0), v: field(1), k, ...Object.fromEntries(grid) });
  };
  const options = { variable: "u,v", given: ["k"], axes: "txyz" };
  const { data: rising } = await readRepaired(file(""), options);
  for (const letters of ["x", "y", "z", "t", "txyz"]) {
    const { data, said } = await readRepaired(file(letters), options);
    assertEquals(data, rising);
    for (const letter of letters) assertStringIncludes(said, `${letter} is descending`);
  }
});

Deno.test("a table whose first row or column descends is flipped", async () => {
  const rows = range(10).map((i) => [1 + i / 4, ...range(16).map((j) => wave(0, i, 15 - j))]);
  for (const body of [rows, rows.toReversed()]) {
    const text = [["", ...x.values.toReversed()], ...body].map((row) => row.join()).join("\n");
    const { data: [read] } = await readRepaired(text);
    assertEquals([read.axes[0].origin, read.startTime, read.dt], [-2, 1, 0.25]);
    assertAllClose(read.values, waveAt(range(10)).values, 1e-12);
  }
});

Deno.test("a bad value on a flipped axis is named by its place in the file", async () => {
  const u = tensor([10, 16], (i, j) => i === 2 && j === 5 ? NaN : wave(0, i, j));
  await assertRefused(npz({ u, x: vector(x.values.toReversed()), t: times() }), "frame 2, point 5");
});

Deno.test("nearly even times are resampled, each run on its own", async () => {
  const random = new Random("uneven times");
  const instants = range(3).map((n) =>
    range(20).map((i) => (1 + n / 10) * (i + random.uniform(-0.12, 0.12)))
  );
  const u = tensor([3, 20, 16], (n, i, j) => wave(n, instants[n][i], j));
  const { data, said } = await readRepaired(
    await hdf5({ u, x, t: tensor([3, 20], (n, i) => instants[n][i]) }),
  );
  assertEquals(said.match(/resampled/g).length, 1);
  data.forEach(({ startTime, dt, values }, n) => {
    assertAlmostEquals(startTime + 19 * dt, instants[n][19], 1e-12);
    assertAllClose(values, waveAt(range(20).map((i) => startTime + i * dt), n).values, 2e-5);
  });
});

Deno.test("the frames tell times that were rounded from times that were uneven", async () => {
  const t = range(21).map((i) => Math.round(2.5 * i));
  const rounded = await readRepaired(npz({ u: waveAt(range(21)), x, t: vector(t) }));
  assertStringIncludes(rounded.said, "too few digits");
  assertEquals([...rounded.data[0].values], waveAt(range(21)).values);
  const uneven = await readRepaired(npz({ u: waveAt(t.map((time) => time / 2.5)), x, t: vector(t) }));
  assertStringIncludes(uneven.said, "resampled");
  assertAllClose(uneven.data[0].values, waveAt(range(21)).values, 2e-5);
});

Deno.test("times that are too uneven, or too far apart to resample, are refused", async () => {
  const growing = range(12).map((i) => 1.2 ** i);
  await assertRefused(npz({ u: waveAt(growing), x, t: vector(growing) }), "unevenly spaced");
  const jittered = range(12).map((i) => i + 0.1 * Math.sin(2 * i));
  const fast = waveAt(jittered.map((time) => 15 * time));
  await assertRefused(npz({ u: fast, x, t: vector(jittered) }), "unevenly spaced", { axes: "tx" });
  const stretched = tensor([16], (j) => j + 0.1 * Math.sin(2 * j));
  await assertRefused(npz({ u: waveAt(range(10)), x: stretched, t: times() }), "x is unevenly spaced");
});

Deno.test("a short or repeated last step is dropped", async () => {
  for (const last of [9, 9.01, 9.4, 9.9]) {
    const t = [...range(10), last];
    const { data: [read], said } = await readRepaired(npz({ u: waveAt(t), x, t: vector(t) }));
    assertEquals([read.dt, [...read.values]], [1, waveAt(range(10)).values]);
    assertStringIncludes(said, "dropped the last frame");
  }
});

Deno.test("coordinates in half precision give the grid that they were rounded from", async () => {
  const halves = (values) => {
    const header = `{'descr': '<f2', 'fortran_order': False, 'shape': (${values.length},), }\n`;
    const bytes = new Uint8Array(Float16Array.from(values).buffer);
    return concat(ascii("\x93NUMPY\x01\0"), encode([header.length], "u2", true), ascii(header), bytes);
  };
  for (const points of [256, 4096]) {
    const u = npy(tensor([6, points], (i, j) => wave(0, i, j, points)));
    const grid = range(points).map((j) => 2 * Math.PI * j / points);
    const file = zipSync({
      "u.npy": u,
      "x.npy": halves(grid),
      "t.npy": halves(range(6).map((i) => 10 + 0.05 * i)),
    });
    const { data: [read], said } = await readRepaired(file);
    assertAlmostEquals(read.axes[0].length, 2 * Math.PI, 5e-4);
    assertAlmostEquals(read.dt, 0.05, 1e-3);
    assertEquals([...read.values.subarray(-points)], range(points).map((j) => wave(0, 5, j, points)));
    assertStringIncludes(said, "half precision");
  }
});

Deno.test("blank frames at the end are dropped, whether or not their times are blank", async () => {
  const written = [7, 14, 5];
  for (const blank of [0, NaN]) {
    const u = tensor([3, 14, 16], (n, i, j) => i < written[n] ? wave(n, i, j) : blank);
    for (const t of [times(14), tensor([3, 14], (n, i) => i < written[n] ? i / 4 - 1 : blank)]) {
      const { data, said } = await readRepaired(npz({ u, x, t }), { axes: "ntx" });
      assertEquals(data.map(({ frames, dt }) => [frames, dt]), written.map((frames) => [frames, 0.25]));
      data.forEach(({ values }, n) => assertEquals([...values], waveAt(range(written[n]), n).values));
      assertStringIncludes(said, "blank");
    }
  }
});

Deno.test("a field that dies out keeps its zeros, and one that blows up is refused", async () => {
  const dying = tensor([10, 16], (i, j) => Math.max(0, 6.5 - i) * wave(0, 0, j));
  const { data, said } = await readRepaired(npz({ u: dying, x, t: times() }));
  assertEquals(data[0].frames, 10);
  assert(!said.includes("blank"));
  const blowing = tensor([10, 16], (i, j) => i > 6 ? NaN : wave(0, i, j) * (i === 6 ? 1e9 : 1));
  await assertRefused(npz({ u: blowing, x, t: times() }), "NaN at trajectory 0, frame 7");
});
