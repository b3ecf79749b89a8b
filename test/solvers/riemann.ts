// The exact solution of a gas's Riemann problem, from the jump conditions and the Riemann invariants.
const GAMMA = 1.4;
const sound = ({ rho, p }) => Math.sqrt(GAMMA * p / rho);

/** The state behind a wave that runs to the left into `ahead`, and leaves the pressure p. */
function behind(ahead, p) {
  const ratio = p / ahead.p;
  if (ratio <= 1) {
    const rho = ahead.rho * ratio ** (1 / GAMMA);
    return { rho, p, u: ahead.u + 2 * (sound(ahead) - sound({ rho, p })) / (GAMMA - 1) };
  }
  const rho = ahead.rho * ((GAMMA + 1) * ratio + GAMMA - 1) / ((GAMMA - 1) * ratio + GAMMA + 1);
  return { rho, p, u: ahead.u - Math.sqrt((p - ahead.p) * (1 / ahead.rho - 1 / rho)) };
}

/** The root of a falling function. */
function bisect(f, low, high) {
  for (let i = 0; i < 80; i++) {
    const middle = (low + high) / 2;
    [low, high] = f(middle) > 0 ? [middle, high] : [low, middle];
  }
  return low;
}

const mirrored = (state) => ({ ...state, u: -state.u });

function leftOfContact(ahead, p, speed) {
  const star = behind(ahead, p);
  if (p > ahead.p) {
    return speed < (star.rho * star.u - ahead.rho * ahead.u) / (star.rho - ahead.rho) ? ahead : star;
  }
  const overtaken = (pressure) => behind(ahead, pressure).u - sound(behind(ahead, pressure)) - speed;
  return behind(ahead, bisect(overtaken, p, ahead.p));
}

/** The state at x/t = speed. */
export function solveRiemann(left, right) {
  const p = bisect((p) => behind(left, p).u + behind(mirrored(right), p).u, 0, 1e5);
  return (speed) =>
    speed < behind(left, p).u
      ? leftOfContact(left, p, speed)
      : mirrored(leftOfContact(mirrored(right), p, -speed));
}
