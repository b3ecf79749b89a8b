// The public data sets, what a user types for each, and its imitation.
import { box, cut, GAS, gas, incompressible, NAVIER_STOKES, scalar } from "./flows.ts";
import {
  bareArrays,
  fnoMatlab,
  type Layout,
  oneArray,
  pdeArena,
  pdeBench,
  pdeBenchGroups,
  theWell,
} from "./layouts.ts";
import { type Flow, isotropicField, smoothField, swirl } from "./simulate.ts";

/** Sets that one imitation stands for. */
export interface Imitation {
  sets: string[];
  /** What the user gives to --equation. Default: the flow's. */
  equation?: string;
  /** The other flags that the file needs. */
  flags?: string;
  flow: Flow;
  layout: Layout;
  /** Where the real data differs in a way that may matter. */
  caveat?: string;
}

/** Sets without an imitation, and why. */
export interface Untried {
  sets: string[];
  why: string;
}

const MONATOMIC = `${GAS}; gamma = 5/3`;
const AIR = `${GAS}; gamma = 1.4`;
const COOLING = `${GAS.replace(/= 0$/, "= -3*p")}; gamma = 5/3`;
const CONSERVED_GAS = "rho_t + m_x + n_y = 0; m_t + (m^2/rho + p)_x + (m*n/rho)_y = 0; " +
  "n_t + (m*n/rho)_x + (n^2/rho + p)_y = 0; E_t + ((E + p)*m/rho)_x + ((E + p)*n/rho)_y = 0; " +
  "p = (gamma - 1)*(E - (m^2 + n^2)/(2*rho))";
const MHD = "rho_t + ∇·(rho*u) = 0; u_t + (u·∇)u + ∇rho/rho = (∇×B)×B/rho; B_t = ∇×(u×B)";
const FLOW = `${NAVIER_STOKES}; nu = 0.0004`;
const WITH_TRACER = "s_t + u·∇s = D*Δs";
const BUOYANT =
  "u_t + u*u_x + v*u_y + p_x = nu*Δu; v_t + u*v_x + v*v_y + p_y = nu*Δv + b*s; u_x + v_y = 0; " +
  "s_t + u*s_x + v*s_y = D*Δs";
const WALLS = "The real walls hold the velocity at zero; the imitation's ends are open.";
const VELOCITY = ["u", "v", "w"];

function conservedGas(sets: string[], kept?: number[]): Imitation {
  return {
    sets,
    equation: CONSERVED_GAS,
    flags: "--components E,rho,p,m,n",
    flow: {
      ...gas(GAS, 2),
      kept,
      given: () => ({ gamma: 1.4 }),
      derived: {
        m: ({ rho, u }) => rho * u,
        n: ({ rho, v }) => rho * v,
        E: ({ rho, u, v, p, gamma }) => p / (gamma - 1) + rho * (u * u + v * v) / 2,
      },
    },
    layout: theWell({ energy: "E", density: "rho", pressure: "p", momentum: ["m", "n"], gamma: "gamma" }),
  };
}

/** A gas that loses heat by a law which the typed equation lacks. */
function cooledGas(sets: string[], dimensions: number, periodic: string): Imitation {
  const velocity = VELOCITY.slice(0, dimensions);
  return {
    sets,
    equation: MONATOMIC,
    flags: `--components rho,p,${velocity}`,
    flow: {
      ...gas(COOLING, dimensions),
      kept: cut(dimensions, periodic),
      // Where data does not obey its equation, a mirror is kept if the statistics of enough runs favour no side.
      runs: 8,
      start: (random) => ({
        rho: isotropicField(random, 0.2, 1),
        p: isotropicField(random, 0.2, 1),
        ...Object.fromEntries(velocity.map((name) => [name, isotropicField(random, 0.2)])),
      }),
    },
    layout: theWell({ density: "rho", pressure: "p", velocity }),
    caveat: "The real gas is cooled by a law that this equation lacks, and so is the imitation's.",
  };
}

function convection(sets: string[], chebyshevY: boolean): Imitation {
  return {
    sets,
    equation: `${BUOYANT}; b = 1; nu = 0.001; D = 0.001`,
    flags: "--components s,p,u,v",
    flow: { ...incompressible(`${BUOYANT}; b = 1; nu = 0.001; D = 0.001`), kept: cut(2, "x") },
    layout: theWell({ buoyancy: "s", pressure: "p", velocity: ["u", "v"] }, { chebyshevY }),
    caveat: `nu and D follow from each file's Rayleigh and Prandtl numbers. ${WALLS}`,
  };
}

const THE_WELL: (Imitation | Untried)[] = [
  {
    sets: ["acoustic_scattering_discontinuous", "acoustic_scattering_inclusions", "acoustic_scattering_maze"],
    flags: "--components p,u,v",
    flow: {
      equation: "p_t + 4*(u_x + v_y) = 0; u_t + p_x/density = 0; v_t + p_y/density = 0",
      shape: box(2),
      kept: cut(2),
      dt: 0.005,
      start: (random) => ({ p: smoothField(random, 1) }),
      given: (random) => ({ density: smoothField(random, 1, 2) }),
    },
    layout: theWell({ pressure: "p", density: "density", velocity: ["u", "v"] }),
    caveat: "The real density jumps, and real walls reflect.",
  },
  conservedGas(["euler_multi_quadrants_periodicBC"]),
  conservedGas(["euler_multi_quadrants_openBC"], cut(2)),
  {
    sets: ["gray_scott_reaction_diffusion"],
    flow: {
      equation: "A_t = 0.00002*ΔA - A*B^2 + F*(1 - A); B_t = 0.00001*ΔB + A*B^2 - (F + k)*B",
      shape: box(2),
      length: 0.25,
      dt: 1,
      start: (random) => ({ A: smoothField(random, 0.2, 0.5), B: smoothField(random, 0.1, 0.25) }),
      given: () => ({ F: 0.029, k: 0.057 }),
    },
    layout: theWell({ A: "A", B: "B", F: "F", k: "k" }),
  },
  {
    sets: ["MHD_64", "MHD_256"],
    flags: "--components rho,Bx,By,Bz,u,v,w",
    flow: {
      ...gas(MHD, 3),
      start: (random) => {
        const field = swirl(random, 0.3);
        return { ...gas(MHD, 3).start(random), Bx: field.u, By: field.v };
      },
    },
    layout: theWell({ density: "rho", magnetic_field: ["Bx", "By", "Bz"], velocity: VELOCITY }),
    caveat: "The equation takes the speed of sound for 1. The real turbulence is driven, and has shocks.",
  },
  convection(["rayleigh_benard_uniform"], false),
  convection(["rayleigh_benard"], true),
  {
    sets: ["shear_flow"],
    flags: "--components s,p,u,v",
    flow: incompressible(`${NAVIER_STOKES}; ${WITH_TRACER}; nu = 0.0001; D = 0.0001`),
    layout: theWell({ tracer: "s", pressure: "p", velocity: ["u", "v"] }),
    caveat: "nu and D follow from each file's Reynolds and Schmidt numbers.",
  },
  cooledGas(["supernova_explosion_64", "supernova_explosion_128", "turbulence_gravity_cooling"], 3, ""),
  cooledGas(["turbulent_radiative_layer_2D"], 2, "x"),
  cooledGas(["turbulent_radiative_layer_3D"], 3, "xy"),
  { sets: ["convective_envelope_rsg", "planetswe", "post_neutron_star_merger"], why: "The grid is curved." },
  { sets: ["active_matter"], why: "The stored fields do not close an equation." },
  { sets: ["helmholtz_staircase"], why: "A point source above a staircase wall." },
  {
    sets: ["rayleigh_taylor_instability", "viscoelastic_instability"],
    why: "No imitation has been written.",
  },
];

/** PDEBench's gas, whose viscosity the typed equation leaves out. */
function compressible(sets: string[], dimensions: number, kept?: number[]): Imitation {
  const speeds = Object.fromEntries(
    VELOCITY.slice(0, dimensions).map((name, axis) => [`V${"xyz"[axis]}`, name]),
  );
  const stored = { density: "rho", pressure: "p", ...speeds };
  return {
    sets,
    flags: `--variable ${Object.keys(stored)} --components ${Object.values(stored)}`,
    flow: { ...gas(MONATOMIC, dimensions), kept },
    layout: pdeBench(stored, { eta: 1e-8, zeta: 1e-8 }),
    caveat: "For the files with eta = zeta = 1e-8. The others need their viscous terms.",
  };
}

const PDEBENCH: (Imitation | Untried)[] = [
  {
    sets: ["1D advection"],
    equation: "u_t + beta*u_x = 0",
    flow: scalar("u_t + 0.4*u_x = 0", 1, 0.01),
    layout: pdeBench({ tensor: "u" }, { beta: 0.4 }),
  },
  {
    sets: ["1D Burgers"],
    equation: "u_t + u*u_x = Nu/pi*u_xx",
    flow: scalar("u_t + u*u_x = 0.1/pi*u_xx", 1, 0.01),
    layout: pdeBench({ tensor: "u" }, { Nu: 0.1 }),
  },
  {
    sets: ["1D reaction-diffusion"],
    equation: "u_t = Nu*u_xx + rho*u*(1 - u)",
    flow: scalar("u_t = 0.5*u_xx + u*(1 - u)", 1, 0.002, 0.4, 0.5),
    layout: pdeBench({ tensor: "u" }, { Nu: 0.5, rho: 1 }),
  },
  { sets: ["1D diffusion-sorption"], why: "Its two ends differ, which leaves no mirror." },
  compressible(["1D compressible, periodic"], 1),
  compressible(["1D compressible, outflow and shock tube"], 1, cut(1)),
  compressible(["2D compressible"], 2),
  compressible(["3D compressible"], 3),
  {
    sets: ["2D diffusion-reaction"],
    flags: "--walls zero-slope",
    flow: {
      equation: "u_t = 0.001*Δu + u - u^3 - 0.005 - v; v_t = 0.005*Δv + u - v",
      shape: box(2),
      kept: [16, 16],
      dt: 0.05,
      // Cosines, so that a quarter of the box lies between walls of zero slope.
      start: (random) => {
        const [a, b, c] = [0, 1, 2].map(() => random.uniform(-0.5, 0.5));
        return {
          u: (x, y) => a * Math.cos(x) + b * Math.cos(2 * y),
          v: (x, y) => c * Math.cos(x) * Math.cos(y),
        };
      },
    },
    layout: pdeBenchGroups("tyxc", ["u", "v"]),
  },
  {
    sets: ["2D incompressible"],
    flags: "--variable velocity --components u,v --axes ntxyc --length 0.75 --dt 0.01",
    flow: { ...incompressible(`${NAVIER_STOKES}; nu = 0.01`), kept: cut(2) },
    layout: bareArrays("data.h5", { velocity: ["ntxyc", ["u", "v"]] }),
    caveat: `The real flow is driven by a force field, which is left out here. ${WALLS}`,
  },
  { sets: ["2D shallow water"], why: "Only the depth is stored, and no velocity." },
];

const KS = "u_t + u*u_x + u_xx + v*u_xxxx = 0";

const PDEARENA: (Imitation | Untried)[] = [
  {
    sets: ["NavierStokes-2D", "NavierStokes-2D conditioned"],
    flags: "--variable u,vx,vy --components s,u,v",
    flow: { ...incompressible(`${BUOYANT}; b = 0.5; nu = 0.01; D = 0`), kept: cut(2) },
    layout: pdeArena({ u: "s", vx: "u", vy: "v" }),
    caveat: `b is the file's buo_y. The real velocities are staggered. ${WALLS}`,
  },
  {
    sets: ["Kuramoto-Sivashinsky"],
    flow: { ...scalar("ks", 1, 0.2), length: 32 },
    layout: pdeArena({ "pde_9-96": "u" }),
  },
  {
    sets: ["Kuramoto-Sivashinsky, conditioned"],
    flow: { ...scalar(KS, 1, 0.2), length: 32, given: (random) => ({ v: random.uniform(0.5, 1.5) }) },
    layout: pdeArena({ "pde_9-96": "u" }, { v: "v" }),
  },
  {
    sets: ["Maxwell-3D"],
    flags: "--variable d_field,h_field --components Dx,Dy,Dz,Hx,Hy,Hz --axes ntxyzc --length 0.75 --dt 0.01",
    flow: {
      equation: "D_t = ∇×H; H_t = -∇×D",
      shape: box(3),
      kept: cut(3),
      dt: 0.01,
      frames: 8,
      start: (random) => {
        const [electric, magnetic] = [swirl(random, 1), swirl(random, 1)];
        return { Dx: electric.u, Dy: electric.v, Hx: magnetic.u, Hy: magnetic.v };
      },
    },
    layout: bareArrays("data.h5", {
      "train/d_field": ["ntxyzc", ["Dx", "Dy", "Dz"]],
      "train/h_field": ["ntxyzc", ["Hx", "Hy", "Hz"]],
    }),
    caveat: "In units where light has speed 1. The real fields are staggered, and have sources.",
  },
  { sets: ["ShallowWater-2D"], why: "The grid is curved." },
];

const GYM_GRID = "--axes ntcxy --length 1";
const FORCED = "u_t + u*u_x + v*u_y + p_x = 0.0004*Δu + 0.1*sin(2*pi*(x + y)); " +
  "v_t + u*v_x + v*v_y + p_y = 0.0004*Δv; u_x + v_y = 0";
const GRAVITY = "rho_t + ∇·(rho*u) = 0; u_t + (u·∇)u + ∇p/rho = -∇phi; p_t + u·∇p + 2*p*∇·u = 0";
const SPECTRAL_VISCOSITY = "The real viscosity acts on high modes only.";

const PDEGYM: (Imitation | Untried)[] = [
  {
    sets: ["NS-Sines", "NS-Gauss", "NS-PwC", "NS-BB", "NS-SVS", "NS-SL"],
    flags: `${GYM_GRID} --dt 0.01`,
    flow: incompressible(FLOW),
    layout: bareArrays("data.nc", { velocity: ["ntcxy", ["u", "v"]] }),
    caveat: SPECTRAL_VISCOSITY,
  },
  {
    sets: ["NS-Tracer-PwC"],
    flags: `--components u,v,s ${GYM_GRID} --dt 0.01`,
    flow: incompressible(`${FLOW}; ${WITH_TRACER}; D = 0.0004`),
    layout: bareArrays("data.nc", { velocity: ["ntcxy", ["u", "v", "s"]] }),
    caveat: SPECTRAL_VISCOSITY,
  },
  {
    sets: ["FNS-KF"],
    flags: `${GYM_GRID} --dt 0.01 --origin 0.015625 --y-origin 0.015625`,
    flow: incompressible(FORCED),
    layout: bareArrays("data.nc", { solution: ["ntcxy", ["u", "v"]] }),
    caveat: "The direction of the force is our assumption.",
  },
  {
    sets: ["CE-RP", "CE-CRP", "CE-KH", "CE-Gauss", "CE-RPUI", "CE-RM"],
    flags: `--components rho,u,v,p,E ${GYM_GRID} --dt 0.02`,
    flow: { ...gas(AIR, 2), derived: { E: ({ rho, u, v, p }) => p / 0.4 + rho * (u * u + v * v) / 2 } },
    layout: bareArrays("data.nc", { data: ["ntcxy", ["rho", "u", "v", "p", "E"]] }),
    caveat: "The fifth channel is left out.",
  },
  {
    sets: ["GCE-RT"],
    flags: `--components rho,u,v,p,phi ${GYM_GRID} --dt 0.005`,
    flow: {
      ...gas(GRAVITY, 2),
      dt: 0.005,
      frames: 11,
      given: (random) => ({ phi: smoothField(random, 0.3) }),
    },
    layout: bareArrays("data.nc", { solution: ["ntcxy", ["rho", "u", "v", "p", "phi"]] }),
    caveat: "The order of the channels is our assumption.",
  },
  {
    sets: ["Wave-Gauss", "Wave-Layer"],
    flags: "--variable solution --axes ntxy --length 0.75 --dt 0.01",
    flow: {
      ...scalar("u_tt = c^2*Δu", 2, 0.01),
      frames: 15,
      kept: cut(2),
      given: (random) => ({ c: smoothField(random, 0.3, 1) }),
    },
    layout: bareArrays("data.nc", { solution: ["ntxy", "u"], c: ["nxy", "c"] }),
  },
  {
    sets: ["ACE"],
    flags: "--axes ntxy --length 1 --dt 0.000001",
    flow: scalar("u_t = Δu - 220^2*u*(u^2 - 1)", 2, 1e-6),
    layout: bareArrays("data.nc", { solution: ["ntxy", "u"] }),
  },
];

const FNO: (Imitation | Untried)[] = [
  {
    sets: ["Navier-Stokes"],
    flags: "--length 1 --origin 0.015625 --y-origin 0.015625",
    flow: {
      equation:
        "w_t + psi_y*w_x - psi_x*w_y = 0.001*Δw + 0.1*(sin(2*pi*(x + y)) + cos(2*pi*(x + y))); Δpsi = -w",
      shape: box(2),
      dt: 1,
      start: (random) => ({ w: smoothField(random, 0.5) }),
    },
    layout: fnoMatlab("w"),
  },
  { sets: ["Burgers R10", "nsforcing"], why: "It holds pairs of a start and an end, and no trajectories." },
  {
    sets: ["burgers_*_16.pt"],
    why: "No imitation; the real file is [read](formats.md#checked-on-public-files).",
  },
  { sets: ["spherical SWE"], why: "The grid is curved." },
];

const APEBENCH: Imitation[] = [1, 2, 3].map((dimensions) => {
  const names = VELOCITY.slice(0, dimensions);
  return {
    sets: [`${dimensions}D scenarios`],
    flags: `--axes ntc${"xyz".slice(0, dimensions)} --length 1 --dt 0.01`,
    flow: {
      equation: dimensions === 1 ? "u_t + u*u_x = 0.02*u_xx" : "u_t + (u·∇)u = 0.02*Δu",
      shape: box(dimensions),
      dt: 0.01,
      start: (random) => Object.fromEntries(names.map((name) => [name, smoothField(random, 0.5)])),
    },
    layout: oneArray(names),
    caveat: "Burgers' equation stands for all the scenarios.",
  };
});

const OBSTACLE = "An obstacle or a second phase, which no typed equation has.";

const CFDBENCH: (Imitation | Untried)[] = [
  { sets: ["cavity"], why: "The lid moves one way, which leaves no mirror or turn." },
  { sets: ["cylinder", "tube", "dam"], why: OBSTACLE },
];

/** Every set, by its suite. */
export const SUITES: Record<string, (Imitation | Untried)[]> = {
  "The Well": THE_WELL,
  PDEBench: PDEBENCH,
  PDEArena: PDEARENA,
  PDEgym: PDEGYM,
  "FNO and neuraloperator": FNO,
  APEBench: APEBENCH,
  CFDBench: CFDBENCH,
  RealPDEBench: [
    { sets: ["cylinder", "controlled_cylinder", "fsi", "foil"], why: OBSTACLE },
    { sets: ["combustion"], why: "The stored fields do not close an equation." },
  ],
  BubbleML: [{ sets: ["pool boiling", "flow boiling", "3D boiling"], why: OBSTACLE }],
};
