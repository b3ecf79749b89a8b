// Which real field of a trajectory a panel shows.
import { fieldOf, selectComponents, type Trajectory } from "../grids/trajectory.ts";
import { requireChoice } from "../support/checks.ts";
import type { ColorOptions, HeatMapPanel } from "./figure_options.ts";

/** The components, each complex unknown u preceded by its modulus "|u|", and then the static fields. */
function listComponentChoices(trajectory: Trajectory): string[] {
  const names = trajectory.components;
  const statics = (trajectory.given ?? []).filter(({ kind }) => kind === "static").map(({ name }) => name);
  return [...names, ...statics].flatMap((name) => {
    const unknown = name.replace(/_re$/, "");
    return unknown !== name && names.includes(`${unknown}_im`) ? [`|${unknown}|`, name] : [name];
  });
}

/** The name of the field to show: the one asked for, else the first unknown or its modulus. */
export function chooseComponent(trajectory: Trajectory, component: string | undefined): string {
  const choices = listComponentChoices(trajectory);
  return requireChoice("component", component ?? choices[0], choices);
}

function takeModulus(trajectory: Trajectory, unknown: string): Trajectory {
  const parts = selectComponents(trajectory, `${unknown}_re`, `${unknown}_im`);
  const modulus = selectComponents(trajectory, `${unknown}_re`);
  for (let frame = 0; frame < parts.frames; frame++) {
    const real = fieldOf(parts, frame, 0);
    const imaginary = fieldOf(parts, frame, 1);
    fieldOf(modulus, frame, 0).set(real.map((value, i) => Math.hypot(value, imaginary[i])));
  }
  return { ...modulus, components: [`|${unknown}|`] };
}

/** The values of a static field, if there is one of that name. */
export function findStaticField({ given, givenValues }: Trajectory, name?: string): Float64Array | undefined {
  return givenValues?.find((_, i) => given![i].name === name && given![i].kind === "static");
}

/** A static field as the one component. On a line it fills every frame, so that it lines up with the solution. */
function repeatField(trajectory: Trajectory, name: string, field: Float64Array): Trajectory {
  const frames = trajectory.axes.length === 1 ? trajectory.frames : 1;
  const values = Float64Array.from({ length: frames * field.length }, (_, i) => field[i % field.length]);
  return { ...trajectory, frames, components: [name], values };
}

/** A trajectory of only the named component, modulus or static field. */
function takeField(trajectory: Trajectory, name: string): Trajectory {
  if (trajectory.components.includes(name)) return selectComponents(trajectory, name);
  const field = findStaticField(trajectory, name);
  return field ? repeatField(trajectory, name, field) : takeModulus(trajectory, name.slice(1, -1));
}

/** The parts of a complex unknown u, which are named u_re and u_im, are written Re u and Im u. */
function labelComponent(name: string): string {
  return name.replace(/^(.+)_re$/, "Re $1").replace(/^(.+)_im$/, "Im $1");
}

/** A panel with its colour options filled in, and a trajectory of only the values that it shows. */
export function shownPanel(panel: HeatMapPanel, defaults: ColorOptions): HeatMapPanel {
  const component = chooseComponent(panel.trajectory, panel.component ?? defaults.component);
  const isComponent = panel.trajectory.components.includes(component);
  const colors = panel.colors ?? defaults.colors ?? (isComponent ? "diverging" : "sequential");
  const field = takeField(panel.trajectory, component);
  return {
    title: panel.title,
    trajectory: colors === "log" ? { ...field, values: field.values.map(Math.abs) } : field,
    label: panel.label ?? defaults.label ?? labelComponent(component),
    colors,
    range: panel.range ?? defaults.range,
  };
}
