// `deno task gpu`: installs TensorFlow's CUDA build apart from the library, and proves that it starts.
import { join } from "node:path";
import { CUDA_PACKAGE, cudaFolder } from "../engine/backends.ts";
import { startEngine } from "../engine/select.ts";
import { messageOf } from "../support/errors.ts";
import { writeAtomically } from "../support/files.ts";

async function install(): Promise<void> {
  const { name, version } = CUDA_PACKAGE, folder = cudaFolder();
  await writeAtomically(
    join(folder, "package.json"),
    JSON.stringify({ private: true, dependencies: { [name]: version } }),
  );
  // A failed install script is not run again while its package is there.
  await Deno.remove(join(folder, "node_modules"), { recursive: true }).catch(() => {});
  console.error(`Installing ${name} ${version} in ${folder}. Its install script downloads libtensorflow.`);
  const { success } = await new Deno.Command(Deno.execPath(), {
    args: ["install", `--allow-scripts=npm:${name}`, "--node-modules-dir=auto"],
    cwd: folder,
  }).spawn().status;
  if (success) return;
  throw new Error(
    `${name} did not install. It needs Linux on x64, and access to storage.googleapis.com. ` +
      "LPSDA_ENGINE=tfjs-webgpu uses a GPU with nothing to install.",
  );
}

try {
  await install();
  await startEngine({ engine: "tfjs-cuda" });
  console.log("CUDA works. Use it with LPSDA_ENGINE=tfjs-cuda, or --engine tfjs-cuda.");
} catch (error) {
  console.error(messageOf(error));
  Deno.exit(1);
}
