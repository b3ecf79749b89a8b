import { animation } from "../../lib/display/animation.ts";
import { heatMaps } from "../../lib/display/figure.ts";
import { toPlotly } from "../../lib/display/plotly.ts";
import { snapshots } from "../../lib/display/snapshots.ts";
import { InputError } from "../../lib/support/errors.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

const axis = (points, rest = {}) => ({ points, length: points, origin: 0, ...rest });
const times = { dt: 1, startTime: 0 };

/** Two frames on 2 × 3 × 4 points. The digits of a value are its frame and its indices in x, y and z. */
const digits = [0, 1].flatMap((t) =>
  [0, 1].flatMap((i) => [0, 1, 2].flatMap((j) => [0, 1, 2, 3].map((k) => 1000 * t + 100 * i + 10 * j + k)))
);
const box = {
  ...times,
  frames: 2,
  axes: [axis(2), axis(3), axis(4, { origin: -1 })],
  components: ["u"],
  values: Float64Array.from(digits),
  given: [{ name: "nu", kind: "parameter" }, { name: "k", kind: "static" }],
  givenValues: [Float64Array.of(5), Float64Array.from(digits.slice(0, 24), (value) => value + 0.5)],
};

/** The last panel's labels to the right and up, and its rows from the bottom. */
function shown(figure) {
  const { data, layout } = toPlotly(figure).at(-1);
  return [layout.xaxis.title.text + layout.yaxis.title.text, data[0].z];
}

Deno.test("3D data is shown in the nearest plane, which the figure names", async () => {
  const cases = [
    [undefined, "z = 1", "xy", [[1002, 1102], [1012, 1112], [1022, 1122]]],
    [{ y: 1.8 }, "y = 2", "xz", [[1020, 1120], [1021, 1121], [1022, 1122], [1023, 1123]]],
    [{ x: 0 }, "x = 0", "yz", [[1000, 1010, 1020], [1001, 1011, 1021], [1002, 1012, 1022], [
      1003,
      1013,
      1023,
    ]]],
  ];
  for (const [slice, name, ...picture] of cases) {
    const stills = snapshots({ title: "", rows: [{ trajectory: box }], slice });
    const film = animation({ title: "", panels: [{ trajectory: box, slice }] });
    for (const figure of [stills, film]) {
      assertEquals(shown(figure), picture);
      assertStringIncludes(await figure.svg(), `>${name}<`);
    }
  }
  const cut = (slice) => () => snapshots({ title: "", rows: [{ trajectory: box }], slice });
  assertThrows(cut({ z: 7 }), InputError, "runs from -1 to 2");
  assertThrows(cut({ z: NaN }), InputError, "misses the data");
  assertThrows(cut({ x: 0, y: 0 }), InputError, "one of x, y and z");
  assertThrows(
    () => heatMaps({ title: "", panels: [{ trajectory: box }] }),
    InputError,
    "3D field over time",
  );
});

Deno.test("a static field is drawn like a component, and a parameter is not", () => {
  const draw = (trajectory, component) => heatMaps({ title: "", panels: [{ trajectory }], component });
  assertEquals(shown(draw(box, "k")), ["xy", [[2.5, 102.5], [12.5, 112.5], [22.5, 122.5]]]);
  const rod = { ...box, axes: [axis(2)], values: new Float64Array(4), givenValues: [[5], [7, 8]] };
  assertEquals(shown(draw(rod, "k")), ["xt", [[7, 8], [7, 8]]]);
  assertThrows(() => draw(rod, "nu"), InputError, "component");
});

Deno.test("steady data has no time, and its points lie where its bounded axes put them", async () => {
  const axes = [
    axis(3, { length: 1, bounded: "on-walls" }),
    axis(2, { length: 1, origin: 0.25, bounded: "cell-centres" }),
  ];
  const trajectory = {
    ...times,
    dt: 0,
    frames: 1,
    steady: true,
    axes,
    components: ["u"],
    values: new Float64Array(6),
  };
  const figure = snapshots({ title: "", rows: [{ trajectory }] });
  assert(!(await figure.svg()).includes("t = "));
  const { x0, dx, y0, dy } = toPlotly(figure)[0].data[0];
  assertEquals([x0, dx, y0, dy], [0, 0.5, 0.25, 0.5]);
  assertThrows(() => animation({ title: "", panels: [{ trajectory }] }), InputError, "no time");
  const line = { ...trajectory, axes: [axis(6)] };
  assertThrows(() => heatMaps({ title: "", panels: [{ trajectory: line }] }), InputError, "lineChart");
});
