// What the Python package adds to a training step of a plain PyTorch FNO.
import { inMemory } from "../../lib/datasets/dataset.ts";
import { parseEquation } from "../../lib/equations/parse.ts";
import { generate } from "../../lib/generation/generate.ts";
import { shapeOf } from "../../lib/grids/axis.ts";
import { exportPlan } from "../../lib/plans/export_plan.ts";
import { findPython, runJson } from "../python.ts";

/** The median milliseconds of augmenting a batch, and of the step that trains on it. */
export interface PlanCost {
  name: string;
  drawMs: number;
  stepMs: number;
}

const EVEN_GRID = { lengthJitter: 0, durationJitter: 0 };
/** The widths, modes and batches of the FNO paper's networks, which read 10 frames. Runs of 21 frames go in. */
const CASES = [
  { name: "KS on 256 points", equation: "ks", protocol: { points: 256 }, width: 64, modes: 16 },
  {
    name: "Navier-Stokes on 64²",
    equation: "navier-stokes",
    protocol: { points: 64, y: { points: 64 } },
    width: 32,
    modes: 12,
  },
];
const BATCH = 20;

/** Nothing, if there is no Python with PyTorch and array-api-compat. */
export async function measurePlanCost(threads: number): Promise<PlanCost[] | undefined> {
  const python = await findPython("array_api_compat") && await findPython("torch");
  if (!python) return undefined;
  const costs: PlanCost[] = [];
  for (const { name, protocol, width, modes, ...source } of CASES) {
    const equation = parseEquation(source.equation);
    const data = await generate({ equation, samples: 4, protocol: { ...EVEN_GRID, ...protocol } });
    const shape = [BATCH, 21, 1, ...shapeOf(data[0].axes)];
    const job = { plan: exportPlan(inMemory(data), { equation }), shape, frames: 11, width, modes, threads };
    costs.push({
      name,
      ...await runJson<Omit<PlanCost, "name">>(python, "other_models/cost.py", job, threads),
    });
  }
  return costs;
}
