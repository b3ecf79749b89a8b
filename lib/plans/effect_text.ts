// What the ends of a range do, in the data's own units.
import { AXIS_NAMES } from "../grids/axis.ts";
import type { PlanVariables } from "./graph_matrices.ts";
import type { GraphMatrix } from "./plan_file.ts";

/** Such as "x plus t times -0.4 to 0.4; u plus -0.4 to 0.4". It is to first order where fields mix. */
export function describeEffect(
  generator: GraphMatrix,
  range: readonly number[],
  { header }: PlanVariables,
): string {
  // Small angles say nothing of a turn that goes all the way round.
  const turned = header.components.filter((_, place) => {
    const row = 1 + header.axes.length + place;
    return generator[row].some((rate, column) => column !== row && rate * generator[column][row] < 0);
  });
  if (turned.length > 0) {
    return `${turned.join(", ")} turn into each other, with the parameter from ${
      range.map((end) => Number(end.toPrecision(3))).join(" to ")
    }`;
  }
  const names = ["t", ...AXIS_NAMES.slice(0, header.axes.length), ...header.components];
  const span = (effect: (epsilon: number) => number): string =>
    range.map(effect).sort((a, b) => a - b).map((value) => Number(value.toPrecision(3))).join(" to ");
  const effects = names.flatMap((name, row) =>
    generator[row].flatMap((rate, column): [string, string][] => {
      if (rate === 0) return [];
      const amount = span((epsilon) => epsilon * rate);
      if (column === row) return [[`times ${span((epsilon) => Math.exp(epsilon * rate))}`, name]];
      if (column === names.length) return [[`plus ${amount}`, name]];
      return [[`plus ${names[column]} times ${amount}`, name]];
    })
  );
  return [...Map.groupBy(effects, ([effect]) => effect)]
    .map(([effect, members]) => `${members.map(([, name]) => name).join(", ")} ${effect}`).join("; ");
}
