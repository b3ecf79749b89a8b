// Recent NVIDIA cards round the factors of float32 products to TF32's 10 bits, and our Fourier transforms are products.
import { type Engine, take } from "./engine.ts";
import { tf } from "./tensorflow.ts";

/** Large enough for the tensor cores to take the product. */
const SIZE = 64;
/** Exact in float32, and 1 in TF32. */
const FINE = 1 + 2 ** -12;

/** cuBLAS and cuDNN read this as they start, and put it above what TensorFlow or ONNX Runtime ask of them. */
export function turnTf32Off(): void {
  Deno.env.set("NVIDIA_TF32_OVERRIDE", "0");
}

/** Throws if an engine's products lose bits that float32 has. */
export async function requireFullPrecision(engine: Engine): Promise<void> {
  const program = await engine.compile(([a, b]) => [tf.matMul(a, b)], [[SIZE, SIZE], [SIZE, SIZE]]);
  const factors = [FINE, 1].map((value) => new Float32Array(SIZE * SIZE).fill(value));
  const [product] = await take(await program.run(factors));
  await program.dispose();
  if (product.every((value) => value === SIZE * FINE)) return;
  throw new Error("it rounds products to TF32; set NVIDIA_TF32_OVERRIDE=0 before Deno starts");
}
