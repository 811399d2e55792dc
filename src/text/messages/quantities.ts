const UNIT_BYTES: Readonly<Record<string, number>> = { "": 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };
const UNIT_MS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};

/** Parses bytes from `500`, `10k`, `1.5M` or `32 MiB`. Units count in 1024s. */
export function parseSize(text: string): number | undefined {
  const [, number, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg]?)(?:i?b)?$/i.exec(text.trim()) ?? [];
  return number ? Math.round(Number(number) * (UNIT_BYTES[unit.toLowerCase()] ?? 1)) : undefined;
}

/** Parses milliseconds from `500ms`, `5s`, `10m`, `3h`, `2d` or `1w`. */
export function parseDuration(text: string): number | undefined {
  const [, number, unit = ""] = /^(\d+(?:\.\d+)?) ?(ms|min|[smhdw])$/.exec(text.trim()) ?? [];
  return number ? Math.round(Number(number) * (UNIT_MS[unit] ?? 1)) : undefined;
}

export function formatSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const unit = ["bytes", "KiB", "MiB", "GiB"][power] ?? "";
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${unit}`;
}
