import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { KINDS } from "../../rules/registry.js";
import { commonKeys, settingKeys } from "./schema.js";

/** Builds a config's JSON Schema from the keys that the validator checks. Only the build runs this. */
export function configJsonSchema(): object {
  const rule = v.union(KINDS.map(({ keys }) => v.strictObject({ ...commonKeys, ...keys })));
  const config = v.strictObject({ ...settingKeys, rules: v.optional(v.array(rule)) });
  const schema = toJsonSchema(config, {
    errorMode: "ignore",
    // JSON holds no function and no RegExp.
    overrideSchema: ({ valibotSchema, jsonSchema }) => {
      if (["function", "instance"].includes(valibotSchema.type)) return { not: {} };
      const anyOf = jsonSchema.anyOf?.filter((option) => typeof option !== "object" || !option.not);
      return anyOf && { ...jsonSchema, anyOf };
    },
    overrideAction: ({ valibotAction, jsonSchema }) =>
      "metadata" in valibotAction
        ? { ...jsonSchema, ...(valibotAction.metadata as object) }
        : undefined,
  });
  return { title: "repomend config", ...schema };
}
