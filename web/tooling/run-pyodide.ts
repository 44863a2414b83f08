// Usage: node run-pyodide SCRIPT FOLDER. Runs a Python script in Pyodide, with the folder at /scratch.
import { readFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const [script = "", folder = ""] = process.argv.slice(2);
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
pyodide.mountNodeFS("/scratch", folder);
try {
  pyodide.runPython(readFileSync(script, "utf8"));
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
