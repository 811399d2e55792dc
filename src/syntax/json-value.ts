import { parseJsonValue, type ParsedJson } from "./json.js";

export function parseJsonWithComments(text: string, topLevelKey?: string): Promise<ParsedJson> {
  return Promise.resolve(parseJsonValue(text, topLevelKey));
}
