// For `node --import`: FAULT is a signal, or EIO, to strike before the FAULT_AT-th step that matches FAULT_STEP.
// FAULT_NOTE, if set, is printed on stderr just before a signal.
import { writeSync } from "node:fs";
import { diskError, intercept } from "./steps.js";

const { FAULT, FAULT_AT = "1", FAULT_STEP = "", FAULT_NOTE } = process.env;
let seen = 0;

intercept(() => (step) => {
  if (!new RegExp(FAULT_STEP).test(step) || ++seen !== Number(FAULT_AT)) return;
  if (FAULT === "EIO") throw diskError(step);
  if (FAULT_NOTE) writeSync(2, FAULT_NOTE);
  process.kill(process.pid, FAULT);
});
