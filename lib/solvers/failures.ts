// Why a solve can stop, each with its remedy.
import { DivergenceError } from "../support/errors.ts";
import type { Mesh } from "./mesh.ts";
import { describeMesh } from "./resolution.ts";

/** The error for a solve that stops at a time. */
export function stopAt(time: number, reason: string): DivergenceError {
  return new DivergenceError(`The solve stopped at t = ${Number(time.toPrecision(5))}: ${reason}`);
}

export const UNDEFINED =
  "the equation is undefined for these values, as a root or logarithm of a negative number is, " +
  "or a division by zero. Try an initial condition that stays away from them, for instance with a positive offset.";

export const NOT_HYPERBOLIC =
  "the waves have no real speed for these values, as where a density or pressure is not positive. " +
  "Try an initial condition that stays further from a vacuum.";

export function tooManySteps(shape: readonly number[], step: number, maxWork: number): string {
  return `the waves allow steps of only ${step.toPrecision(2)} on ${
    shape.join(" × ")
  } cells, too much work for ` +
    `maxWork = ${maxWork.toExponential()}. Try fewer cells, a shorter time span or a larger maxWork.`;
}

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
    "Try stopping before that time, adding viscosity, a smaller initial condition or a looser tolerance. " +
    'For the shocks of a conservation law, use solver "finite-volume".';
}
