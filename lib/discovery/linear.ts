export * from "../numerics/matrix.ts";
