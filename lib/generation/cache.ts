// One file a trajectory, named by a digest of all that it depends on. So a smaller set reuses a larger one's
// entries, and processes that share the folder need no lock: they can only ever write the same entry twice.
import { join } from "node:path";
import { frameSize } from "../grids/trajectory.ts";
import { canonicalJson, digest } from "../support/digest.ts";
import { messageOf } from "../support/errors.ts";
import { cacheFolder, writeAtomically } from "../support/files.ts";
import { type Job, resultLayout } from "./job.ts";

/** Raised whenever a change to the solvers or the protocols changes generated data. */
export const GENERATOR_VERSION = 2;

/** An entry is this line, a SHA-256 of its key and values, and then the values as float64. */
const FORMAT = "lpsda traj. v1 \n";
const HEADER_BYTES = FORMAT.length + 64;

/** Generated trajectories on disk. Trouble with it is reported, and never stops the work. */
export class TrajectoryCache {
  readonly #folder = join(cacheFolder(), `trajectories-${GENERATOR_VERSION}`);
  #writable = true;

  constructor(private readonly notice: (message: string) => void = () => {}) {}

  #locate(
    { equation, problem, options: { solver, tolerance, cells }, scheme, kept }: Job,
  ): { key: string; path: string } {
    const { initial, components, dt, frames } = problem;
    // Fields count by their places, so that their names make no difference.
    const { evolution, constraints, functions, balances } = equation.system;
    const axes = problem.axes.map(({ walls, ...axis }) => ({
      ...axis,
      walls: walls && [walls.placement, ...components.map((name) => walls.kinds[name])],
    }));
    const method = { version: GENERATOR_VERSION, solver, tolerance, cells, scheme };
    const description = { evolution, constraints, functions, balances, axes, dt, frames, kept, method };
    const key = digest(canonicalJson(description), initial).slice(0, 32);
    return { key, path: join(this.#folder, `${key}.bin`) };
  }

  /** The job's values, if there is an intact entry. */
  async read(job: Job): Promise<Float64Array | undefined> {
    const { key, path } = this.#locate(job);
    const count = job.kept * frameSize(resultLayout(job));
    const bytes = await Deno.readFile(path).catch((error) => {
      const absent = error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory;
      if (!absent) {
        this.notice(`The cache entry ${path} cannot be read (${messageOf(error)}). Solving it again.`);
      }
    });
    if (!bytes) return undefined;
    const body = bytes.subarray(HEADER_BYTES);
    const header = new TextDecoder().decode(bytes.subarray(0, HEADER_BYTES));
    if (body.length === 8 * count && header === FORMAT + digest(key, body)) {
      return new Float64Array(body.slice().buffer);
    }
    this.notice(`The cache entry ${path} is damaged and was not used. Solving it again.`);
    return undefined;
  }

  /** Stores the job's values. */
  async write(job: Job, values: Float64Array): Promise<void> {
    if (!this.#writable) return;
    const { key, path } = this.#locate(job);
    const bytes = new Uint8Array(HEADER_BYTES + values.byteLength);
    new TextEncoder().encodeInto(FORMAT + digest(key, values), bytes);
    new Float64Array(bytes.buffer, HEADER_BYTES).set(values);
    await writeAtomically(path, bytes).catch((error) => {
      if (!this.#writable) return;
      this.#writable = false;
      this.notice(
        `Data is not being cached (${messageOf(error)}). Set LPSDA_CACHE to a folder that can be written.`,
      );
    });
  }
}
