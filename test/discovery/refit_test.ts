import { fromFlat } from "../../lib/api/trajectory.ts";
import { refit } from "../../lib/discovery/refit.ts";
import { equationFor } from "../../lib/equations/equation_for.ts";
import { assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { noisy, solved } from "./fixtures.ts";

const said = (trajectory, text) =>
  refit([fromFlat(trajectory)], equationFor(text, fromFlat(trajectory)))?.text;
const burgers = solved("u_t + 2*u*u_x = 0.5*u_xx", { dt: 0.04 });

Deno.test("the coefficient that is off is named, on whichever side it was typed", () => {
  assertEquals(said(burgers, "u_t + u*u_x = 0.5*u_xx"), "u*u_x fits with 2.00, not 1");
  assertEquals(said(burgers, "u_t = 2*u*u_x + 0.5*u_xx"), "u*u_x fits with -2.00, not 2");
  assertMatch(said(noisy(burgers, 0.05), "u_t + 2*u*u_x = u_xx"), /^u_xx fits with 0\.(49|50)\d, not 1$/);
  assertStringIncludes(said({ ...burgers, dt: 0.4 }, "u_t + 2*u*u_x = 0.5*u_xx"), "a wrong dt");
  assertEquals(said(burgers, "u_t + 2.016*u*u_x = 0.5*u_xx"), "u*u_x fits with 2.000, not 2.016");
});

Deno.test("no coefficients are offered for the wrong terms", () => {
  assertEquals(refit([fromFlat(burgers)], equationFor("kdv", fromFlat(burgers))).terms, []);
});

Deno.test("complex terms, rates, operators and stream functions are fitted as they were typed", () => {
  assertEquals(
    said(solved("nls", { size: 0.2, dt: 0.04 }), "i*u_t + u_xx + |u|^2*u"),
    "i*u_xx fits with 0.500, not 1",
  );
  assertEquals(
    said(solved("u_tt = u_xx - 0.2*u_t"), "u_tt = u_xx - 0.1*u_t"),
    "u_t fits with 0.200, not 0.1",
  );
  assertEquals(
    said(solved("bbm", { size: 0.3 }), "u_t - 2*u_xxt + u_x + u*u_x"),
    "u_xxt fits with 1.00, not 2",
  );
  const flow = solved("navier-stokes; nu = 0.2", { points: 40, rows: 32, frames: 16, size: 0.2 });
  assertEquals(
    said(flow, "navier-stokes; nu = 0.1"),
    "w_xx fits with 0.200, not 0.1; w_yy fits with 0.200, not 0.1",
  );
});
