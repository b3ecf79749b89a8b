// Gas with shocks from a small scheme of its own: Rusanov's flux, with or without limited slopes.
const GAMMA = 1.4;

function conserved([rho, u, p]) {
  return [rho, rho * u, p / (GAMMA - 1) + rho * u * u / 2];
}

function primitive([rho, momentum, energy]) {
  return [rho, momentum / rho, (GAMMA - 1) * (energy - momentum ** 2 / rho / 2)];
}

function flux(left, right) {
  const speed = Math.max(...[left, right].map(([rho, u, p]) => Math.abs(u) + Math.sqrt(GAMMA * p / rho)));
  const [a, b] = [left, right].map(conserved);
  const exact = ([, u, p], q, i) => u * q[i] + [0, p, p * u][i];
  return a.map((_, i) => (exact(left, a, i) + exact(right, b, i) - speed * (b[i] - a[i])) / 2);
}

function eulerStep(cells, ratio, sloped) {
  const states = cells.map(primitive), at = (j) => states.at(j % states.length);
  const edge = (j, side) =>
    at(j).map((value, i) => {
      const [behind, ahead] = [value - at(j - 1)[i], at(j + 1)[i] - value];
      return sloped && behind * ahead > 0 ? value + side * behind * ahead / (behind + ahead) : value;
    });
  const fluxes = cells.map((_, j) => flux(edge(j, 1), edge(j + 1, -1)));
  return cells.map((cell, j) => cell.map((value, i) => value - ratio * (fluxes[j][i] - fluxes.at(j - 1)[i])));
}

/** The components p, rho and u on a period of 1, from `start(x)`, which gives rho, u and p. */
export function gas(start, { points = 128, frames = 41, steps = 4, sloped = true } = {}) {
  const ratio = 0.25, values = [];
  let cells = Array.from({ length: points }, (_, j) => conserved(start(j / points)));
  for (let frame = 0; frame < frames; frame++) {
    for (const i of [2, 0, 1]) values.push(...cells.map((cell) => primitive(cell)[i]));
    for (let step = 0; step < steps; step++) {
      const twice = eulerStep(eulerStep(cells, ratio, sloped), ratio, sloped);
      cells = cells.map((cell, j) => cell.map((value, i) => (value + twice[j][i]) / 2));
    }
  }
  const times = { frames, dt: steps * ratio / points, startTime: 0 };
  return {
    ...times,
    axes: [{ points, length: 1, origin: 0 }],
    components: ["p", "rho", "u"],
    values: Float64Array.from(values),
  };
}
