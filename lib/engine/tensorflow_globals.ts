// A variable at the top of a notebook hides the global of that name from every module. After `const window = 20`,
// TensorFlow.js would believe that it runs in a browser, and crash. So in a notebook each of its files is compiled with
// a first line that declares the real globals.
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
