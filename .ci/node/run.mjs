// Runs the `main` of a WebAssembly module. A failed test is a trap, whose stack names it.
import { readFileSync } from "node:fs";

Error.stackTraceLimit = 30;
const host = {
  seconds: () => performance.now() / 1000,
  report: (size, microseconds) => console.log(`L = ${size}: ${microseconds.toFixed(2)} µs`),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
process.exitCode = instance.exports.main(0, 0);
