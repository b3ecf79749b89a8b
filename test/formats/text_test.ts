import { Buffer } from "node:buffer";
import { assertEquals, assertStringIncludes } from "../assert.ts";
import { assertRefused, assertWaves, GRID, positions, read, times, wave } from "./fixtures.ts";

const x = positions().values, t = times().values;
const cells = t.map((_, i) => x.map((_, j) => wave(0, i, j).toFixed(8)));
const table = (rows: unknown[][], delimiter = ",", end = "\n"): string =>
  rows.map((row) => row.join(delimiter) + end).join("");
const clean = table(cells), names = x.map((_, j) => `x${j}`);

Deno.test("text as spreadsheets save it reads as the clean file does", async () => {
  const expected = (await read(clean, GRID)).data;
  assertWaves(expected, [0]);
  const german = table(cells, ";", "\r\n").replaceAll(".", ",");
  const variants = {
    mark: "\ufeff" + clean,
    utf16: Buffer.from("\ufeff" + table(cells, "\t", "\r\n"), "utf16le"),
    utf16BigEndian: Buffer.from(clean, "utf16le").swap16(),
    codePage: Buffer.from("Größe; 2024\r\n\r\n" + german, "latin1"),
    declared: "sep=;\r\n" + german,
    quotedCommas: table(cells.map((row) => row.map((cell) => `"${cell.replace(".", ",")}"`))),
    spaces: "# a comment\n" + table(cells, "  ").replaceAll("-", "−"),
    titleAndHeader: "Run 7, with ν = 0.1\n" + table([names, ...cells]),
    blankRows: table(cells, ",", ",\n,,,\n\n"),
    pandas: table([["", ...x.keys()], ...cells.map((row, i) => [i, ...row])]),
    remarks: table([[...names, "note"], ...cells.map((row, i) => i % 2 ? [...row, "fine"] : row)]),
  };
  for (const [name, content] of Object.entries(variants)) {
    assertEquals((await read(content, GRID)).data, expected, name);
  }
});

Deno.test("a row of positions and a column of times give the grid, aloud", async () => {
  const rows = cells.map((row, i) => [t[i], ...row]);
  const byPoints = [["x/t", ...t], ...x.map((position, j) => [position, ...cells.map((row) => row[j])])];
  for (
    const content of [[["t", ...x], ...rows], [["", ...x], ...rows], [
      ["time", ...x.map((v) => `x=${v}`)],
      ...rows,
    ], byPoints]
  ) {
    const { data, said } = await read(table(content));
    assertWaves(data, [0]);
    assertEquals([data[0].origin, data[0].startTime], [-2, 1]);
    assertStringIncludes(said, "Took column 1");
  }
  const cornered = table([["x", ...x], ...rows]);
  await assertRefused(cornered, "--axes");
  assertWaves((await read(cornered, { axes: "tx" })).data, [0]);
  assertEquals((await read(table(rows), { ...GRID, labels: "none" })).data[0].points, 17);
  assertStringIncludes(
    (await read(table(byPoints.slice(1).map((row) => row.slice(1))), GRID)).said,
    "--axes xt",
  );
});

Deno.test("times in a later column, a row of units, and points in a header over decimal commas", async () => {
  const heading = ["t", ...x.map((position) => `x=${position}`)];
  const rows = cells.map((row, i) => [t[i], ...row]);
  const variants = [
    table([heading, ...rows].map(([first, ...rest]) => [...rest, first])),
    table([heading, heading.map((_, j) => j ? "m/s" : "s"), ...rows]),
    table([heading], ";") + table(rows, ";").replaceAll(".", ","),
  ];
  for (const content of variants) assertWaves((await read(content)).data, [0]);
});

Deno.test("text that cannot be trusted is refused at its line", async () => {
  const spoilt = (row: number, cell: string): string => table(cells.with(row, cells[row].with(3, cell)));
  await assertRefused(spoilt(0, "0.1O"), 'Line 1, column 4 holds "0.1O"', GRID);
  await assertRefused(spoilt(4, "NaN"), "Line 5, column 4", GRID);
  await assertRefused(spoilt(4, ""), "is empty", GRID);
  await assertRefused(clean.slice(0, -40), "Line 10 has", GRID);
  await assertRefused(table([names.toSorted(), ...cells]), "out of order", GRID);
  await assertRefused(table([[...names, "x16"], ...cells]), "header has 17", GRID);
  await assertRefused("x,t,u\n0,0,1\n1,0,2\n", "4 to 65536 points", GRID);
  await assertRefused(clean, "--length");
  const grouped = "1,234;2,500;1,750;1,100\n";
  await assertRefused(grouped, "--decimal", GRID);
  assertEquals((await read(grouped, { ...GRID, decimal: "comma" })).data[0].values[0], 1.234);
  assertEquals((await read(grouped, { ...GRID, decimal: "point" })).data[0].values[0], 1234);
});

Deno.test("a column of times keeps its meaning where only it has decimal points", async () => {
  const commas = (row) => row.map((cell) => String(cell).replace(".", ","));
  const rows = cells.map((row, i) => [t[i].toFixed(4), ...commas(row)]);
  assertWaves((await read(table([["t", ...commas(x)], ...rows], ";"))).data, [0]);
});
