import { type Figure, lineChart, type Series } from "../lib/mod.ts";
import type { Outcome, Rollouts } from "./rollouts.ts";

/** The outcomes that no faster one beats, fastest first. */
export function unbeaten(outcomes: readonly Outcome[]): Outcome[] {
  const byTime = outcomes.toSorted((a, b) => a.milliseconds - b.milliseconds);
  return byTime.filter(({ nmse }, place) => byTime.slice(0, place).every((faster) => faster.nmse > nmse));
}

function seriesOf(label: string, outcomes: readonly Outcome[], style: Partial<Series>): Series {
  const x = outcomes.map(({ milliseconds }) => milliseconds);
  return { label, x, y: outcomes.map(({ nmse }) => nmse), markers: true, ...style };
}

/** Error against time, with a panel for each equation. */
export function rolloutsFigure(all: readonly Rollouts[]): Figure {
  return lineChart({
    title: "Error against time for a rollout: lower left is better",
    x: { label: "core-milliseconds a trajectory", log: true },
    y: { label: "test NMSE", log: true },
    panels: all.map(({ title, frames, network, adaptive, fixed }) => ({
      title: `${title}, ${frames} frames`,
      series: [
        seriesOf("adaptive solvers", unbeaten(adaptive), {}),
        seriesOf("fixed steps, coarse grids", unbeaten(fixed), { line: "dashed" }),
        ...network.map((outcome) => seriesOf(`FNO, ${outcome.batch} at a time`, [outcome], { line: "none" })),
      ],
    })),
  });
}
