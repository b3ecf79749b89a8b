import { cpuUsage } from "node:process";
import type { Progress } from "../support/progress.ts";

function clocks(): { wall: number; processor: number } {
  const { user, system } = cpuUsage();
  return { wall: performance.now(), processor: (user + system) / 1000 };
}

/** Measures for how much of a run's time it had a core, so that a busy machine does not lengthen its record. */
export class ProcessorShare {
  private last = clocks();
  private wall = 0;
  private processor = 0;

  /** Counts the time since the last call, unless that went into making data. */
  note({ task }: Pick<Progress, "task"> = { task: "training" }): void {
    const now = clocks();
    if (task === "training") {
      this.wall += now.wall - this.last.wall;
      this.processor += now.processor - this.last.processor;
    }
    this.last = now;
  }

  /** The share so far. */
  read(): number {
    this.note();
    return Math.min(1, this.processor / this.wall);
  }
}
