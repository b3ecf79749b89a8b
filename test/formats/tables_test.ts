import { assertEquals, assertStringIncludes } from "../assert.ts";
import { assertRefused, read, tensor } from "./fixtures.ts";
import { assertFlow, coordinates, laidOut, offeredAxes, PAIR, refusalOf, SIZES } from "./planes.ts";

const grid = coordinates();
const text = (rows, delimiter = ",") => rows.map((row) => row.join(delimiter) + "\n").join("");

/** One record for each entry of the field with these axes, shuffled. */
function records(axes) {
  const indices = tensor([...axes].map((letter) => SIZES[letter]), (...index) => index).values;
  const [u, v] = [0, 1].map((c) => laidOut(axes, { fixed: { c } }).values);
  const all = indices.map((index, k) => {
    const at = (letter) => index[axes.indexOf(letter)] ?? 0;
    const [t, x, y] = [..."txy"].map((letter) => grid[letter].values[at(letter)]);
    return { t, x, y, run: 9 + at("n"), field: "uv"[at("c")], u: u[k], v: v[k], nu: 0.1, note: "fine" };
  });
  return all.map((_, k) => all[k * 11 % all.length]);
}

function long(axes, keys, headings = keys) {
  return [headings, ...records(axes).map((record) => keys.map((key) => record[key]))];
}

Deno.test("a row for each time and point, in any order of rows and columns", async () => {
  const cases = [
    ["tx", text(long("tx", ["t", "x", "u"]))],
    ["tx", text(long("tx", ["u", "x", "t"], ["y", "X [m]", "time (s)"]), ";").replaceAll(".", ",")],
    ["tx", "# " + text(long("tx", ["x", "t", "u"]), " ")],
    ["tx", "A title\n" + text(long("tx", ["t", "x", "y", "u", "nu", "note"]))],
    ["tx", text(long("tx", ["t", "x", "u"]).map((row, k) => [k ? k - 1 : "", ...row]))],
    ["ntxy", text(long("ntxy", ["y", "u", "run", "t", "x"]))],
    ["txyc", text(long("txy", ["t", "x", "y", "u", "v"]))],
    ["txc", text(long("txc", ["field", "t", "x", "u"], ["field", "t", "x", "value"]))],
  ];
  for (const [axes, content] of cases) assertFlow((await read(content)).data, axes);
  assertFlow((await read(text(long("tx", ["v", "t", "x", "u"])), { equation: PAIR })).data, "txc");
});

Deno.test("such a table is refused with a gap, a repeat or no header, and the remedies work", async () => {
  const rows = long("tx", ["t", "x", "u"]);
  await assertRefused(text(rows.toSpliced(1, 1)), "No row has t = 0, x = -2");
  await assertRefused(text(rows.with(5, [...rows[5].slice(0, 2), "NaN"])), "Line 6, column 3");
  await assertRefused(text(rows.slice(1)), '"t,x,u"');
  const keys = ["run", "t", "x", "u"];
  await assertRefused(text(long("ntx", keys, ["which", ...keys.slice(1)])), 'head it "trajectory"');
  assertFlow((await read(text(long("ntx", keys, ["trajectory", ...keys.slice(1)])))).data, "ntx");
});

/** A row for each point of `space`, and a column for each entry of `across`. */
function comsol(space, across, titleOf) {
  const indicesOf = (axes) => tensor([...axes].map((letter) => SIZES[letter]), (...index) => index).values;
  const titles = indicesOf(across).map((index) => titleOf(...index));
  const { values } = laidOut(space + across);
  const rows = indicesOf(space).map((index, row) => [
    ...index.map((i, k) => grid[space[k]].values[i]),
    ...values.slice(row * titles.length, (row + 1) * titles.length),
  ]);
  return [[`% ${[...space.toUpperCase()].join("   ")}`, ...titles], ...rows.reverse()];
}

Deno.test("COMSOL: a row is a point, and the header has times, components and parameters", async () => {
  const line = comsol("x", "t", (i) => `u (1) @ t=${i / 4}`);
  for (const options of [{}, { axes: "xt" }, { length: 4, dt: 0.25 }]) {
    assertFlow((await read("% Model: a.mph\n% Dimension: 1\n" + text(line, "   "), options)).data, "tx");
  }
  assertFlow((await read(text(line))).data, "tx");
  assertFlow((await read(text(comsol("x", "t", (i) => `T @ T=${i / 4}`), " "))).data, "tx");
  assertFlow(
    (await read(text(comsol("xy", "tc", (i, c) => `${"uv"[c]} (m/s) @ t=${i / 4}`), " "))).data,
    "txyc",
  );
  assertFlow((await read(text(comsol("x", "nt", (n, i) => `u (1) @ t=${i / 4}, a=${n}`), " "))).data, "ntx");
  await assertRefused(text(line.map((row) => row.toReversed()), " "), "positions first");
  await assertRefused(text(line, " ").slice(0, -60), "cut short");
  await assertRefused(text(comsol("xy", "t", (i) => `u @ t=${i}`).toSpliced(3, 1), " "), "regular grid");
});

Deno.test("rows that are points under no header are asked about, not transposed", async () => {
  const content = text(comsol("x", "t", String).slice(1).reverse(), " ");
  for (const options of [{}, { length: 4, dt: 0.25 }]) {
    const [axes] = offeredAxes(await refusalOf(content, options));
    assertEquals(axes, "xt");
    assertFlow((await read(content, { axes, dt: 0.25 })).data, "tx");
  }
  const slopes = text(tensor([9], (j) => [j / 8, ...[1, 2, 3, 4, 5].map((i) => 3 + j * j / i)]).values);
  assertStringIncludes(await refusalOf(slopes), "If each row is a point");
});
