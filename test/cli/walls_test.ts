import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { frameOf } from "../../lib/mod.ts";
import { assertEquals, assertLess, assertStringIncludes } from "../assert.ts";
import { axis, sampled } from "../walls/series.ts";

const MAIN = fileURLToPath(new URL("../../lib/cli/main.ts", import.meta.url));
const folder = Deno.realPathSync(Deno.makeTempDirSync());
globalThis.addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));

function lpsda(line: string) {
  const { stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", MAIN, ...line.split(" "), "--json"],
    cwd: folder,
    env: { LPSDA_CACHE: join(folder, "cache"), LPSDA_ENGINE: "onnx", LPSDA_THREADS: "1" },
  }).outputSync();
  const [out, error] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { error, ...JSON.parse(out || "{}") };
}

Deno.test("a rod goes from the hint of inspect to a prediction", () => {
  // The slopes at its two ends nearly agree, so its last point passes for a repeat of the first.
  const mode = (n, t, x) => Math.exp(-0.1 * (n * Math.PI) ** 2 * t) * Math.sin(n * Math.PI * x);
  const line = [axis("zero-value", "on-walls", { from: 0, width: 1 })];
  const rod = sampled(line, (t, x) => mode(2, t, x) + 0.1 * mode(1, t, x), { frames: 30, dt: 0.01 });
  const rows = Array.from({ length: rod.frames }, (_, frame) => frameOf(rod, frame).join());
  Deno.writeTextFileSync(join(folder, "rod.csv"), rows.join("\n"));
  const grid = "--length 1 --dt 0.01", options = `${grid} --equation u_t=0.1*u_xx`;

  const { suggestedWalls, points } = lpsda(`inspect rod.csv ${options}`);
  assertEquals([suggestedWalls, points], ["zero-value", 32]);
  const walled = `${options} --walls ${suggestedWalls}`;
  const found = lpsda(`inspect rod.csv ${walled}`);
  assertEquals([found.obeys, found.points, found.length], [true, 33, 1]);
  assertLess(lpsda(`solve --from rod.csv ${walled} --out again.npz`).difference, 1e-8);
  lpsda(`train --data rod.csv ${walled} --history 2 --bundle 2 --steps 2 --width 8 --out model`);
  assertEquals(lpsda(`predict --model model --from rod.csv ${grid} --out next.h5`).points, 33);
  assertEquals(lpsda("inspect next.h5").walls, found.walls);
  assertStringIncludes(lpsda("augment again.npz --equation kdv --out no.npz").error, "no mirror");
});

Deno.test("data that only looks bounded is solved as periodic, and a run resumes with the axes that it began with", () => {
  const rows = Array.from(
    { length: 30 },
    (_, i) =>
      Array.from({ length: 17 }, (_, j) => j % 16 && Math.exp(-i / 100) * Math.sin(Math.PI * j / 16)).join(),
  );
  Deno.writeTextFileSync(join(folder, "arch.csv"), rows.join("\n"));
  const options = "--length 1 --dt 0.01 --equation u_t=0.1*u_xx";
  const solved = lpsda(`solve --from arch.csv ${options} --out arch.npz`);
  assertEquals(solved.points, 17);
  assertStringIncludes(solved.error, "not periodic");
  assertStringIncludes(
    lpsda(`solve --from arch.csv ${options} --periodic none --out no.npz`).error,
    "lpsda: ",
  );

  const training = `train --data arch.csv ${options} --history 2 --bundle 2 --steps 2 --width 8 --out arch`;
  const { nmse } = lpsda(`${training} --periodic x`);
  assertLess(0, nmse);
  assertEquals(lpsda(training).nmse, nmse);
});
