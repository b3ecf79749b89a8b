// Why a solve can stop, each with its remedy.
import type { Mesh } from "./mesh.ts";
import { describeMesh } from "./resolution.ts";

export const ILL_POSED =
  "the highest derivative has the sign of backward diffusion for these values, which is ill-posed. " +
  "Try an initial condition that keeps its coefficient of one sign, for instance with a positive offset.";

export function blowUp(norm: number): string {
  return `the solution blows up (its root mean square is ${norm.toPrecision(2)}). ` +
    "Try a shorter time span or a smaller initial condition, and check the equation's signs.";
}

export function tooMuchWork(mesh: Mesh, step: number, tolerance: number, maxWork: number): string {
  return `tolerance ${tolerance} needs steps of ${step.toPrecision(2)} on ${describeMesh(mesh)} points, ` +
    `too much work for maxWork = ${maxWork.toExponential()}. ` +
    "Try a looser tolerance, a shorter time span, a smoother initial condition or a larger maxWork.";
}

export function tooFewCells(mesh: Mesh): string {
  return `${
    describeMesh(mesh)
  } cells do not resolve the solution. Try more cells, or stop before a shock forms.`;
}

export function tooFewPoints(mesh: Mesh, tolerance: number): string {
  return `${describeMesh(mesh)} points do not resolve the solution to tolerance ${tolerance}, ` +
    "as when a shock or spike forms. " +
    "Try stopping before that time, adding viscosity, a smaller initial condition or a looser tolerance.";
}
