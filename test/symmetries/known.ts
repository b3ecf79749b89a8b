/** Equations, the dimension of their algebra, and how many generators break a periodic grid. */
export const KNOWN: readonly (readonly [string, number, number])[] = [
  ["kdv", 4, 0],
  ["ks", 3, 0],
  ["burgers", 5, 1],
  ["u_t + u^2*u_x + u_xxx", 3, 0], // modified KdV
  ["u_t + u*u_x + u^2*u_x + u_xxx", 3, 0], // Gardner
  ["u_t + u*u_x + u_xxx - u_xxxxx", 3, 0], // Kawahara
  ["u_t + u_5x + 15*u*u_xxx + 15*u_x*u_xx + 45*u^2*u_x", 3, 0], // Sawada-Kotera
  ["u_t + u_x^2/2 + u_xxx", 5, 1], // potential KdV
  ["u_t = u^3*u_xxx", 5, 1], // Harry Dym
  ["u_t = u_xx + u - u^2", 2, 0], // Fisher
  ["u_t = u_xx + u - u^3", 2, 0], // Allen-Cahn
  ["u_t = (u^3 - u - u_xx)_xx", 2, 0], // Cahn-Hilliard
  ["u_t = -0.8*u - 2*u_xx - u_xxxx - u^3", 2, 0], // Swift-Hohenberg
  ["u_t = (u*u_x)_x", 4, 0], // porous medium
  ["u_t = -(u^3*u_xxx)_x", 4, 0], // thin film
  ["u_t = u_xx + u_x^2", 6, 2], // potential Burgers
  ["u_t = u_x^2", 10, 5], // Hamilton-Jacobi
  ["u_t + u*u_x = u_xx + 1", 5, 1], // Burgers in an accelerating frame
  ["u_t + 3*u_x - 2*u*u_x = 0.1*u_xx", 5, 1], // Burgers in a moving frame
  ["u_t + u_xxx", 4, 0], // Airy
  ["u_t = u_xx", 6, 2], // heat, and two equations that a change of variables turns into it
  ["u_t = u_xx + 1", 6, 2],
  ["u_t + u_x = u_xx + u + 2", 6, 2],
];

/** Systems, waves and planes, and the dimension of their algebra. */
export const KNOWN_SYSTEMS: readonly (readonly [string, number])[] = [
  ["nls", 5],
  ["klein-gordon", 4],
  ["bbm", 3],
  ["gray-scott", 4],
  ["burgers2d", 8],
  ["u_t + (u_x^2 + u_y^2)/2 + Δu + Δ(Δu) = 0", 7], // Kuramoto-Sivashinsky
  ["i*u_t + u_xx + |u|^4*u = 0", 6], // critical Schrödinger equations have the lens transform
  ["i*u_t + u_xx + u_yy + |u|^2*u = 0", 9],
  ["i*u_t + u_xx + u = 0", 7], // the Schrödinger group, and complex factors
  ["i*u_t + u_xx + (|u|^2 + |v|^2)*u = 0; i*v_t + v_xx + (|u|^2 + |v|^2)*v = 0", 8], // Manakov, with u(2)
  ["u_t = u + (1 + 2*i)*u_xx - (1 - i)*|u|^2*u", 3], // Ginzburg-Landau
  ["u_tt = u_xx - u^3", 4], // the Poincaré group, and a scaling
  ["u_tt = u_xx + u_yy - u^5", 10], // the conformal group
  ["u_tt = (u*u_x)_x", 4],
  ["u_tt = u_xx + (u^2)_xx - u_xxxx", 3], // Boussinesq
  ["u_t - u_xxt + 3*u*u_x = 2*u_x*u_xx + u*u_xxx", 3], // Camassa-Holm
  ["u_t = u_xx + u_yy", 9], // heat
  ["u_t + u*u_x + u_xxx + u_xyy = 0", 5], // Zakharov-Kuznetsov
  ["h_t + (h*u)_x + (h*v)_y = 0; u_t + u*u_x + v*u_y + h_x = 0; v_t + u*v_x + v*v_y + h_y = 0", 9], // shallow water
  ["u_t = mu_xx; mu = u^3 - u - u_xx", 2], // Cahn-Hilliard
];

/** Equations whose symmetries take each of the rarer forms. */
export const UNUSUAL: readonly string[] = [
  "navier-stokes",
  "kolmogorov",
  "u_tt = u_xx",
  "v_t + v*v_x = 0.1*v_xx",
  "i*u_t + u_xx + u_yy + |u|^2*u = cos(x + y)*u", // a boost along crests
  "i*u_t + u_xx + |u|^2*u = cos(x) + i*sin(x)", // a shift that turns the phase
  "i*u_t + u_xx + conj(u)*v = 0; i*v_t + v_xx/2 + u^2 = 0", // phases that turn at two speeds
  "i*u_t + u_xx = n*u; n_tt = n_xx + (|u|^2)_xx", // a phase that grows with time
  "i*u_t + u_xx = V*u; V_xx = |u|^2", // a mean that is no data
  "u_tt + 2*i*u_t - u = u_xx", // a rate that takes in its unknown
  "u_t = u_xx + v; v_t = v_xx", // gains that do not commute
  "u_t = 2*v_xx; v_t = -u_xx", // a turn along ellipses
  "u_t - v_xxt = u*v_x; v_t + u_xxt = u_x", // an operator that couples
  "u_t = u_xx + u_yy - u^3 + cos(x + y) + sin(2*x - y)", // an oblique lattice
  "u_t = u_xx - u^2 + cos(x) + 2*sin(x)", // a mirror about no simple point
];
