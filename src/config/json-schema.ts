import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { KINDS } from "../rules/registry.js";
import { commonKeys, settingKeys } from "./schema.js";

/** The JSON Schema of a config, from the keys that the validator checks. Only the build runs this. */
export function configJsonSchema(): object {
  const rule = v.union(KINDS.map(({ keys }) => v.strictObject({ ...commonKeys, ...keys })));
  const config = v.strictObject({ ...settingKeys, rules: v.optional(v.array(rule)) });
  const schema = toJsonSchema(config, {
    errorMode: "ignore",
    // JSON holds no function and no RegExp.
    overrideSchema: ({ valibotSchema, jsonSchema }) => {
      if (["function", "instance"].includes(valibotSchema.type)) return { not: {} };
      const options = jsonSchema.anyOf?.filter((one) => typeof one !== "object" || !one.not);
      return options && { ...jsonSchema, anyOf: options };
    },
    overrideAction: ({ valibotAction, jsonSchema }) =>
      "metadata" in valibotAction
        ? { ...jsonSchema, ...(valibotAction.metadata as object) }
        : undefined,
  });
  return { title: "repomend config", ...schema };
}
