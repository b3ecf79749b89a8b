export type { ReadOptions } from "../datasets/read_options.ts";
