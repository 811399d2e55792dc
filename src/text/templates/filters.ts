import { RepomendError } from "../../base/errors.js";
import { didYouMean } from "../messages/did-you-mean.js";
import { CASE_FILTERS, changePathCase } from "../words/casing.js";

type ValueFilter = (value: string) => string;

export function parseFilters(names: readonly string[]): ValueFilter {
  const filters = names.map((name) => parseFilter(name.trim()));
  return (value) => filters.reduce((result, filter) => filter(result), value);
}

function parseFilter(name: string): ValueFilter {
  const casing = CASE_FILTERS.find((known) => known === name);
  if (casing) return (value) => changePathCase(value, casing);
  const width = /^pad:(\d{1,3})$/.exec(name)?.[1];
  if (width) return (value) => value.padStart(Number(width), "0");
  const known = [...CASE_FILTERS, "pad:N"];
  throw new RepomendError("usage", `unknown filter "${name}"`, {
    hint: didYouMean(name, known) ?? `The filters are ${known.join(", ")}.`,
  });
}
