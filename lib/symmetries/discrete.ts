import type { Equation } from "../equations/equation.ts";
import { InputError } from "../support/errors.ts";
import { identityMap } from "./point_map.ts";
import type { PointMap, PointSymmetry } from "./symmetry.ts";

/** A change of the signs of x, t and u that leaves an equation as it is. */
export interface SignChange {
  /** What selects it: "flip-" and the variables whose sign changes, such as "flip-xu". */
  readonly name: string;
  /** What it does in words. */
  readonly label: string;
  /** Where it sends (x, t, u), such as "(-x, t, -u)". */
  readonly image: string;
  /** The symmetry, unless it is left out. */
  readonly group?: PointSymmetry;
  /** Why it cannot augment data, if it cannot. */
  readonly leftOut?: string;
}

const LABELS: Readonly<Record<string, string>> = {
  x: "reflection",
  u: "sign change of u",
  xu: "odd reflection",
  t: "time reversal",
  xt: "reflection with time reversal",
  tu: "time reversal with sign change of u",
  xtu: "odd reflection with time reversal",
};

/** A symmetry whose parameter is 0 for the identity and 1 for `map`, each drawn half of the time. */
export function discreteSymmetry(name: string, label: string, map: PointMap): PointSymmetry {
  return {
    kind: "discrete",
    name,
    label,
    at(epsilon) {
      if (epsilon === 0 || epsilon === 1) return epsilon === 1 ? map : identityMap;
      throw new InputError(`${name} is discrete: its parameter must be 0 or 1, but is ${epsilon}.`);
    },
    sample: (random) => random.integer(2),
  };
}

/** Every sign change under which each term changes sign just as u_t does. */
export function signChangesOf({ terms }: Equation): SignChange[] {
  const order = Math.max(...terms.map(({ powers }) => powers.length - 1));
  return Object.entries(LABELS).flatMap(([flipped, label]): SignChange[] => {
    const [x, t, u] = [..."xtu"].map((variable) => flipped.includes(variable) ? -1 : 1);
    const signOf = (powers: readonly number[]): number =>
      powers.reduce((sign, power, k) => sign * (u * x ** k) ** power, 1);
    if (!terms.every(({ powers }) => signOf(powers) === u * t)) return [];
    const name = `flip-${flipped}`;
    const image = `(${
      [..."xtu"].map((variable) => flipped.includes(variable) ? `-${variable}` : variable).join(", ")
    })`;
    if (t < 0 && order >= 2 && order % 2 === 0) {
      return [{
        name,
        label,
        image,
        leftOut: "it turns diffusion into backward diffusion, which is ill-posed",
      }];
    }
    const map = { ...identityMap, spaceScale: x, timeScale: t, gain: (): number => u };
    return [{ name, label, image, group: discreteSymmetry(name, label, map) }];
  });
}
