import { loadModel, predict, symmetriesOf, train, transform, windowOf } from "../../lib/mod.ts";
import { assertEquals, assertGreater, assertLess } from "../assert.ts";
import { assertAllClose, relativeError } from "../close.ts";
import { smoothSolutions } from "../fields.ts";
import { SIZES } from "../training/fixtures.ts";
import { runExport } from "./exported.ts";

// Equivariance must come from the frame, so a few steps are enough.
function trainBriefly(equation, data, model, options = {}) {
  const recipe = {
    ...SIZES[model],
    steps: 4,
    batchSize: 2,
    warmupSteps: 0,
    validations: 1,
    increment: false,
  };
  return train({
    equation,
    data,
    model,
    recipe,
    symmetries: "none",
    history: 2,
    bundle: 2,
    threads: 1,
    ...options,
  });
}

/** For each map, how far moving and then predicting is from predicting and then moving. */
async function defects(model, trajectory, maps) {
  const start = windowOf(trajectory, 0, 2);
  const [plain, ...moved] = await predict(model, [start, ...maps.map((map) => transform(start, map))], {
    frames: 4,
    threads: 1,
  });
  return maps.map((map, i) => relativeError(moved[i].values, transform(plain, map).values));
}

const CASES = [
  ["kdv", "fno", { lengths: [20], dt: 0.3 }, "g2,g3,g4"],
  ["burgers", "resnet", { amplitude: 0.05, dt: 0.3 }, "g2,g3,g4,flip-xu"],
  ["u_t + (1 + 2*u)*u_x + 3*u_x + u_xxx = 0", "fno", { lengths: [20], level: 2 }, "g2,g3,g4"],
  ["u_t + u_x = 0.1*u_xx", "fno2d", { level: 1 }, "g2,g4,g5,g6,flip-u"],
  ["nls", "fno", {}],
  ["burgers2d", "fno", { shape: [16, 16] }],
  ["kolmogorov", "resnet", { shape: [16, 16], origin: -Math.PI / 4 }],
];

for (const [equation, kind, settings, expected] of CASES) {
  Deno.test(`${equation}, ${kind}: an equivariant model commutes with symmetries far from its data`, async () => {
    const data = smoothSolutions(equation, 3, { ...settings, frames: 6, startTime: 0.7 }),
      out = await Deno.makeTempDir();
    await trainBriefly(equation, data, kind, {
      equivariant: true,
      out,
      ...kind === "fno2d" && { bundle: 4 },
    });
    const model = await loadModel(out), kept = model.network.frame.symmetries;
    await Deno.remove(out, { recursive: true });
    const usable = symmetriesOf(equation, "full").filter((one) =>
      one.kind !== "mixing" && !one.shiftsTime && !one.quantum && one.at(1).timeScale > 0
    );
    if (expected) {
      assertEquals(kept.filter((name) => name !== "flip-u").join(), expected.replace(",flip-u", ""));
    } else assertEquals(kept, usable.map(({ name }) => name));
    const symmetries = usable.filter(({ name }) => kept.includes(name));
    const maps = symmetries.map(({ kind, label, at }) =>
      at(kind === "discrete" ? 1 : label.includes("scaling") ? Math.log(5) : 3)
    );
    (await defects(model, data[0], maps)).forEach((defect, i) =>
      assertLess(defect, 1e-4, symmetries[i].name)
    );
    const predicted = await predict(model, data, { frames: model.network.bundle, threads: 1 });
    assertAllClose((await runExport(model, data)).data, predicted.flatMap(({ values }) => [...values]), 1e-4);
  });
}

Deno.test("a plain model does not commute so", async () => {
  const data = smoothSolutions("kdv", 3, { lengths: [20], frames: 6 }),
    { model } = await trainBriefly("kdv", data, "fno");
  const maps = symmetriesOf("kdv", "g3,g4").map((symmetry) => symmetry.at(1.6));
  for (const defect of await defects(model, data[0], maps)) assertGreater(defect, 0.1);
});

Deno.test("a boost commutes where the data has waves as short as the network's grid", async () => {
  const data = smoothSolutions("kdv", 3, { shape: [64], lengths: [20], amplitude: 1, frames: 6, dt: 0.3 });
  const recipe = {
    ...SIZES.fno,
    modes: 3,
    points: 6,
    steps: 4,
    batchSize: 2,
    warmupSteps: 0,
    validations: 1,
  };
  const { model } = await trainBriefly("kdv", data, "fno", { equivariant: true, recipe });
  const maps = symmetriesOf("kdv", "g2,g3").map((symmetry) => symmetry.at(3));
  for (const defect of await defects(model, data[0], maps)) assertLess(defect, 1e-4);
});
