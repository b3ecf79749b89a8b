// The names of @std/assert over node:assert, so that swapping the two is one line.
import strict from "node:assert/strict";

type ErrorClass = new (...args: never[]) => Error;

export function assert(condition: unknown, message?: string): asserts condition {
  strict.ok(condition, message);
}

export function assertEquals(actual: unknown, expected: unknown, message?: string): void {
  strict.deepEqual(actual, expected, ...(message ? [message] : []));
}

export function assertNotEquals(actual: unknown, expected: unknown, message?: string): void {
  strict.notDeepEqual(actual, expected, ...(message ? [message] : []));
}

export function assertAlmostEquals(actual: number, expected: number, tolerance = 1e-7, message = ""): void {
  assert(
    Math.abs(actual - expected) <= tolerance,
    `${actual} is not within ${tolerance} of ${expected} ${message}`,
  );
}

export function assertLess(actual: number, bound: number, message = ""): void {
  assert(actual < bound, `${actual} is not less than ${bound} ${message}`);
}

export function assertGreater(actual: number, bound: number, message = ""): void {
  assert(actual > bound, `${actual} is not greater than ${bound} ${message}`);
}

export function assertStringIncludes(actual: string, expected: string): void {
  assert(actual.includes(expected), `${JSON.stringify(actual)} does not include ${JSON.stringify(expected)}`);
}

export function assertMatch(actual: string, expected: RegExp): void {
  strict.match(actual, expected);
}

function checked(error: unknown, kind: ErrorClass, includes: string): Error {
  assert(
    error instanceof kind,
    `expected a ${kind.name}, got ${error instanceof Error ? error.stack : error}`,
  );
  assertStringIncludes(error.message, includes);
  return error;
}

export function assertThrows(action: () => unknown, kind: ErrorClass = Error, includes = ""): Error {
  try {
    action();
  } catch (error) {
    return checked(error, kind, includes);
  }
  return strict.fail("expected an error");
}

export async function assertRejects(action: () => Promise<unknown>, kind: ErrorClass = Error, includes = "") {
  try {
    await action();
  } catch (error) {
    return checked(error, kind, includes);
  }
  return strict.fail("expected a rejection");
}
