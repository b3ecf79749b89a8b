// A notebook's top-level names hide the globals of every module, and TensorFlow.js takes anything that is called
// `window` for a browser's. So in a notebook its files are compiled with their own copies of the names that it probes.
import Module from "node:module";
import { inNotebook } from "../support/in_notebook.ts";

const REAL_GLOBALS = '"use strict"; var { window, document, global, self, process, navigator } = globalThis;';

if (inNotebook()) {
  const loader = Module.prototype as unknown as {
    _compile(source: string, path: string, ...rest: unknown[]): unknown;
  };
  const compile = loader._compile;
  loader._compile = function (source, path, ...rest): unknown {
    return compile.call(this, path.includes("@tensorflow") ? REAL_GLOBALS + source : source, path, ...rest);
  };
}
