import * as v from "valibot";

export function withDescription<T>(schema: v.GenericSchema<T>, text: string): v.GenericSchema<T> {
  return v.pipe(schema, v.description(text));
}

export const nonEmpty: v.GenericSchema<string> = v.pipe(v.string(), v.nonEmpty("is empty"));

export const stringOrList: v.GenericSchema<string | readonly string[]> = v.union([
  nonEmpty,
  v.array(nonEmpty),
]);

export function toList(value: string | readonly string[] | undefined): readonly string[] {
  return typeof value === "string" ? [value] : (value ?? []);
}

type OptionalKey<T> = v.OptionalSchema<v.GenericSchema<T>, undefined>;

export function optionalKey<T>(schema: v.GenericSchema<T>, description: string): OptionalKey<T> {
  return v.optional(withDescription(schema, description));
}

export function booleanKey(description: string): OptionalKey<boolean> {
  return optionalKey(v.boolean(), description);
}

/** A string, or in a JS or TS config a function. The JSON Schema shows only the string. */
export function stringOrFunction<Fn>(text: string): v.GenericSchema<string | Fn> {
  return withDescription(v.union([v.string(), v.function()]), text) as v.GenericSchema<string | Fn>;
}

/** The `replace` key, which a ban leaves out. */
export function replaceKey<Fn>(description: string): OptionalKey<string | Fn> {
  return v.optional(stringOrFunction<Fn>(description));
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
