/** An equation that goes by a name. */
export interface NamedEquation {
  readonly source: string;
  readonly defaults?: Readonly<Record<string, number>>;
  /** Where its source leaves them open. */
  readonly dimensions?: 1 | 2;
  /** True unless it says otherwise. */
  readonly polynomial?: false;
}

/** The flow of Li et al. (2021), on which the Fourier neural operator was first scored. */
const FORCED_FLOW =
  "w_t + psi_y*w_x - psi_x*w_y = nu*Δw + 0.1*sin(2*pi*(x + y)) + 0.1*cos(2*pi*(x + y)); Δpsi = -w";

export const NAMED_EQUATIONS: ReadonlyMap<string, NamedEquation> = new Map<string, NamedEquation>([
  ["kdv", { source: "u_t + u*u_x + u_xxx = 0" }],
  ["ks", { source: "u_t + u*u_x + u_xx + u_xxxx = 0" }],
  ["burgers", { source: "u_t + u*u_x = nu*u_xx", defaults: { nu: 0.01 } }],
  ["nls", { source: "i*u_t + u_xx/2 + |u|^2*u = 0" }],
  ["klein-gordon", { source: "u_tt = 0.5*u_xx - 5*u" }],
  ["bbm", { source: "u_t - u_xxt + u_x + u*u_x = 0" }],
  ["sine-gordon", { source: "u_tt = Δu - sin(u)", polynomial: false }],
  ["gas", {
    source: "rho_t + ∇·(rho*u) = 0; u_t + u·∇u + ∇p/rho = 0; p_t + u·∇p + gamma*p*∇·u = 0",
    defaults: { gamma: 1.4 },
    dimensions: 1,
    polynomial: false,
  }],
  ["gray-scott", {
    source: "u_t = Du*Δu - u*v^2 + f*(1 - u); v_t = Dv*Δv + u*v^2 - (f + k)*v",
    defaults: { Du: 2e-5, Dv: 1e-5, f: 0.04, k: 0.06 },
    dimensions: 2,
  }],
  ["burgers2d", {
    source: "u_t + u*u_x + v*u_y = nu*Δu; v_t + u*v_x + v*v_y = nu*Δv",
    defaults: { nu: 0.05 },
  }],
  ["navier-stokes", {
    source: "w_t + psi_y*w_x - psi_x*w_y = nu*Δw; Δpsi = -w",
    defaults: { nu: 0.004 },
  }],
  ["kolmogorov", {
    source: "w_t + psi_y*w_x - psi_x*w_y = nu*Δw - 0.1*w - 4*cos(4*y); Δpsi = -w",
    defaults: { nu: 0.01 },
  }],
  ["forced-flow", { source: FORCED_FLOW, defaults: { nu: 1e-4 } }],
  ["forced-flow-viscous", { source: FORCED_FLOW, defaults: { nu: 1e-3 } }],
]);
