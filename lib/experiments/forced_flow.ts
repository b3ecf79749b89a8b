// The forced Navier-Stokes flow of Li et al. (2021), from far fewer runs than their 1,000.

/** An error that others report from 1,000 training runs. */
export interface ReportedError {
  model: string;
  relativeL2: number;
}

/** One of the benchmark's two viscosities. */
export interface Flow {
  /** The frames that are predicted, one unit of time apart. */
  predicted: number;
  /** The numbers of training runs that we try. */
  sizes: readonly number[];
  /** Quoted at second hand, from Li et al. (2021) and from Helwig et al. (2023), who introduced G-FNO. */
  reported: readonly ReportedError[];
}

/** By the name of the equation. The turbulent flow comes first, since the other is easy even without symmetries. */
export const FLOWS: Readonly<Record<string, Flow>> = {
  "forced-flow": {
    predicted: 20,
    sizes: [32, 100],
    reported: [
      { model: "FNO", relativeL2: 0.1559 },
      { model: "a later FNO", relativeL2: 0.0841 },
      { model: "G-FNO", relativeL2: 0.0478 },
    ],
  },
  "forced-flow-viscous": {
    predicted: 40,
    sizes: [32],
    reported: [{ model: "FNO", relativeL2: 0.0128 }, { model: "space-time FNO", relativeL2: 0.0086 }],
  },
};

/**
 * The benchmark gives a model ten frames, and ours reads the last two, as it would on any plane. No further runs
 * choose the weights, so that the training runs are all the data that a model has had.
 */
export const FLOW_TASK = { start: 8, validationSamples: 0, testSamples: 100 };
