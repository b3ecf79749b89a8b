import { generate } from "../../generation/generate.ts";
import { settleGeneration } from "../../generation/walled_protocol.ts";
import { frameSize } from "../../grids/trajectory.ts";
import { equationFlags, equationFrom } from "../flags/equation.ts";
import { protocolFlags, protocolFrom } from "../flags/protocol.ts";
import { solverFlags } from "../flags/solver.ts";
import { wallsFrom } from "../flags/walls.ts";
import { checkOutput, fieldFlags, fieldFrom, save, writingFlags } from "../flags/writing.ts";
import { defineVerb, given } from "../verb.ts";

export default defineVerb({
  description:
    "The same seed and split give the same data on any number of cores. Each split is its own draw.",
  examples: [
    "generate --equation kdv --samples 64 --seed 1 --out kdv.h5",
    "generate --equation navier-stokes --samples 4 --out flow.h5",
    'generate --equation "u_t = 0.1*u_xx" --walls zero-value --length 1 --points 65 --samples 8 --out rod.npz',
    'generate --equation "u_t + u*u_x = nu*u_xx" --parameter nu=0.1 --samples 8 --points 128 --out burgers.npz',
  ],
  flags: {
    ...equationFlags,
    samples: { type: "integer", least: 1, required: true, help: "how many trajectories" },
    seed: { type: "integer", default: 0, help: "picks the initial conditions" },
    ...writingFlags,
    split: { ...writingFlags.split, help: "the set to draw, and the HDF5 group to write" },
    ...fieldFlags,
    ...solverFlags,
    workers: { type: "integer", least: 1, help: "threads (default one a core)" },
    noCache: { type: "switch", help: "neither read nor write the cache" },
    ...protocolFlags,
  },
  async run(values, context) {
    const { samples, seed, split, solver, tolerance, workers } = values;
    const equation = equationFrom(values);
    const field = fieldFrom(values, equation);
    const choice = protocolFrom(values, equation);
    const { protocol, layout } = settleGeneration(equation, { protocol: choice, ...wallsFrom(values) });
    checkOutput(values, samples * protocol.frames * frameSize(layout));
    const trajectories = await generate({
      equation,
      samples,
      seed,
      split,
      protocol: choice,
      ...wallsFrom(values),
      cache: !values.noCache,
      ...given({ solver, tolerance, workers }),
      ...context.work,
    });
    const { json, text } = await save(values, trajectories, context, field);
    return { json: { ...json, equation: equation.name, seed, split, protocol }, text };
  },
});
