import { requireFullPrecision } from "../../lib/engine/precision.ts";
import { startEngine } from "../../lib/engine/select.ts";
import { assertEquals, assertRejects } from "../assert.ts";

Deno.test("an engine that rounds its factors to TF32 is caught, and one that does not passes", async () => {
  const engine = await startEngine({ engine: "onnx", threads: 1 });
  await requireFullPrecision(engine);
  const toTf32 = (values) =>
    new Float32Array(new Uint32Array(values.buffer).map((bits) => (bits + 0x1000) & ~0x1fff).buffer);
  const rounding = {
    ...engine,
    async compile(fn, shapes) {
      const program = await engine.compile(fn, shapes);
      return { ...program, run: (inputs) => program.run(inputs.map(toTf32)) };
    },
  };
  await assertRejects(() => requireFullPrecision(rounding), Error, "TF32");
});

Deno.test({
  name: "choosing a CUDA engine turns TF32 off where native libraries look",
  ignore: Deno.build.os !== "linux",
  async fn() {
    const libc = Deno.dlopen("libc.so.6", { getenv: { parameters: ["buffer"], result: "pointer" } });
    const name = "NVIDIA_TF32_OVERRIDE";
    for (const [engine, expected] of [["onnx", "1"], ["onnx-cuda", "0"], ["tfjs-cuda", "0"]]) {
      Deno.env.set(name, "1");
      await startEngine({ engine, threads: 1 }).catch(() => {});
      const value = libc.symbols.getenv(new TextEncoder().encode(`${name}\0`));
      assertEquals(Deno.UnsafePointerView.getCString(value), expected, engine);
    }
    libc.close();
  },
});
