import { startEngine } from "../../lib/engine/select.ts";
import { assertEquals } from "../assert.ts";
import { assertAllClose } from "../close.ts";
import { SIZES, threeSteps } from "../training/fixtures.ts";

const available = Deno.env.has("LPSDA_REQUIRE_WEBGPU") || Boolean(await navigator.gpu?.requestAdapter());

Deno.test("every model trains on WebGPU as on the compiled engine", { ignore: !available }, async () => {
  const webgpu = await startEngine({ engine: "tfjs-webgpu" }),
    compiled = await startEngine({ engine: "onnx", threads: 1 });
  assertEquals(webgpu.name, "tfjs-webgpu");
  for (const kind of Object.keys(SIZES)) {
    const [actual, expected] = [await threeSteps(webgpu, { kind }), await threeSteps(compiled, { kind })];
    assertAllClose(actual.losses, expected.losses, 1e-4, kind);
    assertAllClose(actual.weights, expected.weights, 1e-3, kind);
  }
});
