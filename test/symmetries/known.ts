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
