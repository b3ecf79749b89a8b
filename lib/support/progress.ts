/** How far a piece of long work has come. */
export interface Progress {
  /** What is being done, such as "solving" or "training". */
  task: string;
  /** What it is done for, where a call does it several times, such as "test data". */
  part?: string;
  /** Units of work finished. */
  done: number;
  /** How many of those were read from the cache. */
  cached?: number;
  /** Units of work in all. */
  total: number;
  /** The recent training loss, where there is one. */
  loss?: number;
}

/** What all long work accepts. */
export interface WorkOptions {
  /** Called as the work advances. */
  onProgress?: (progress: Progress) => void;
  /** Called with what the user should know but that does not stop the work. */
  onNotice?: (message: string) => void;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}
