import { fromFlat } from "../lib/api/trajectory.ts";
import { inMemory } from "../lib/datasets/dataset.ts";

/** A dataset that hides that it is in memory, and notes what is read of it. */
export function onDemand(trajectories) {
  const held = inMemory(trajectories.map(fromFlat));
  const reads = [];
  return {
    count: held.count,
    reads,
    header(index) {
      const { values: _, givenValues: __, ...header } = held.header(index);
      return header;
    },
    read(index, range) {
      reads.push({ index, ...range });
      return held.read(index, range);
    },
    close() {},
  };
}
