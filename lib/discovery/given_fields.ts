// The static fields and parameters that come with trajectories, as factors of terms.
import { type GivenField, type Trajectory, windowOf } from "../grids/trajectory.ts";
import { standardDeviation } from "../numerics/statistics.ts";
import { copyBlock, sampleLines } from "./blocks.ts";
import type { Setting } from "./library.ts";
import { varies } from "./line_statistics.ts";
import { canNameUnknown } from "./names.ts";
import type { Sample } from "./survey.ts";
import { fieldSum, type Variable } from "./written_terms.ts";
import { concatenate } from "../numerics/vectors.ts";

/** Each multiplies the number of terms, so only the first few of each kind are offered. */
const MOST_OF_A_KIND = 3;

function lookUpValues({ given = [], givenValues = [] }: Trajectory, { name }: GivenField): Float64Array {
  return givenValues[given.findIndex((field) => field.name === name)] ?? new Float64Array();
}

/** A sample with one more field, which has no noise and is the same in every frame. */
function addStaticField(sample: Sample, trajectory: Trajectory, values: Float64Array): Sample {
  const frame = { ...windowOf(trajectory, 0, 1), components: [""], values };
  const [inTime, ...inSpace] = sample.ranges;
  return {
    ...sample,
    fields: [...sample.fields, ...copyBlock(frame, [0], [{ ...inTime, stride: 0 }, ...inSpace]).fields],
    noise: [...sample.noise, 0],
    spreads: [...sample.spreads, standardDeviation(values)],
    varies: [...sample.varies, [false, ...inSpace.map((_, i) => varies(sampleLines(frame, 0, i + 1, 16)))]],
  };
}

/** Adds to samples what is given with their trajectories. What has one value throughout is a plain coefficient. */
export function addGivenFields(
  samples: readonly Sample[],
  trajectories: readonly Trajectory[],
): Pick<Setting, "statics" | "parameters"> & { samples: Sample[] } {
  const [{ given = [], axes }] = trajectories;
  const listValues = (field: GivenField): Float64Array[] =>
    trajectories.map((one) => lookUpValues(one, field));
  const isUsable = (field: GivenField): boolean => {
    const values = concatenate(listValues(field));
    return canNameUnknown(field.name) && listValues(field).every(({ length }) => length > 0) &&
      values.every(Number.isFinite) && values.some((value) => value !== values[0]);
  };
  const [statics, parameters] = ["static", "parameter"].map((kind) =>
    given.filter((field) => field.kind === kind && isUsable(field)).slice(0, MOST_OF_A_KIND)
  );
  const toVariable = (field: GivenField): Variable => {
    const place = samples[0].fields.length + [...statics, ...parameters].indexOf(field);
    const real = fieldSum(place, axes.length);
    return { label: field.name, real, imaginary: [], fields: [place], hasRate: false };
  };
  return {
    samples: samples.map((sample, i) => ({
      ...statics.reduce((own, field) => addStaticField(own, trajectories[i], listValues(field)[i]), sample),
      parameters: parameters.map((field) => listValues(field)[i][0]),
    })),
    statics: statics.map(toVariable),
    parameters: parameters.map((field) => ({
      ...toVariable(field),
      positive: listValues(field).every(([value]) => value > 0),
    })),
  };
}
