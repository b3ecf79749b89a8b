// Names that have no value in the text, because they come with the data: parameters and static fields.
import type { GivenField } from "../grids/trajectory.ts";
import { InputError } from "../support/errors.ts";
import { shown } from "./hints.ts";
import { canonicalName } from "./source.ts";
import { ARGUMENTS, namePattern } from "./spelling.ts";

/** A name that is declared as given. It is a static field if it is written with the axes that it varies along. */
export interface Declaration {
  readonly name: string;
  /** How many axes there must be for those that it is written with. 0 if there are none. */
  readonly axes: number;
}

const DECLARATION = new RegExp(`^(${namePattern()})\\s*(${ARGUMENTS})?$`, "u");

/** Reads lists such as "nu, k(x,y)". */
export function readDeclarations(lists: readonly string[]): Declaration[] {
  return lists.flatMap((list) => list.split(/,(?![^(]*\))/)).map((typed) => {
    const [, name, axes = ""] = typed.trim().match(DECLARATION) ?? [];
    if (name && !axes.includes("t")) {
      return {
        name: canonicalName(name),
        axes: Math.max(0, ...[...axes].map((axis) => "xyz".indexOf(axis) + 1)),
      };
    }
    throw new InputError(
      `"${
        shown(typed.trim())
      }" cannot be given. Give names, such as nu for a number or k(x,y) for a field that ` +
        "does not change in time.",
    );
  });
}

/**
 * The lists in a text's statements such as "given nu, k(x,y)", and the text with blanks in their place, so that all
 * else stays where it is.
 */
export function takeStatements(text: string, keyword: "given" | "stored"): { rest: string; lists: string[] } {
  const pattern = new RegExp(String.raw`(?<=^|[;,\n])\s*${keyword}\s+(?=[\\\p{L}])([^;\n]*)`, "gu");
  const lists = [...text.matchAll(pattern)].map(([, list]) => list);
  return { rest: text.replace(pattern, (statement) => " ".repeat(statement.length)), lists };
}

/** Such as "nu" or "k(x,y)". */
export function printDeclaration({ name, kind }: GivenField, dimensions: number): string {
  return kind === "parameter" ? name : `${name}(${[..."xyz".slice(0, dimensions)]})`;
}
