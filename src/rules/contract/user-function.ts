import { messageOf, RepomendError } from "../../base/errors.js";

/** Calls a config's `replace` or `to` function, which must return a string. */
export function callForString(id: string, path: string, call: () => unknown): string {
  let result: unknown;
  try {
    result = call();
  } catch (cause) {
    throw new RepomendError("rule", `the function of rule "${id}" threw on ${path}`, {
      details: [messageOf(cause)],
      hint: "Fix the function, or exclude the file.",
      cause,
    });
  }
  if (typeof result === "string") return result;
  const got = result instanceof Promise ? "a promise" : result === null ? "null" : typeof result;
  throw new RepomendError("rule", `the function of rule "${id}" returned ${got} on ${path}`, {
    hint: "Return a string. To leave a match alone, return it unchanged.",
  });
}
