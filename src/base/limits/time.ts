import { createContext, Script } from "node:vm";
import { errnoOf } from "../errors.js";
import { once } from "../memoize.js";

const runner = once(() => ({ script: new Script("job()"), context: createContext({}) }));

/** Returns undefined if the work had to be stopped. Only `node:vm` can stop synchronous work. */
export function runWithTimeLimit<T>(milliseconds: number, work: () => T): T | undefined {
  const { script, context } = runner();
  context.job = work;
  try {
    return script.runInContext(context, { timeout: Math.ceil(milliseconds) }) as T;
  } catch (thrown) {
    if (errnoOf(thrown) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw thrown;
    return undefined;
  } finally {
    context.job = undefined;
  }
}
