// Draws docs/demo.svg from the output of a real run.
import { writeFileSync } from "node:fs";
import { inShop } from "./shop.js";

const STEPS = [
  [["check", "--rule", "no-size-helper"], 1],
  [["move", "src/lib/size.ts", "src/shared/"], 0],
];
const COLOURS = { 31: "#ff7b72", 32: "#7ee787", 33: "#e3b341", 36: "#79c0ff", 39: "#e6edf3" };
const [CELL, ROW, MARGIN] = [7.8, 17, 14];

delete process.env.NO_COLOR;
process.env.FORCE_COLOR = "1";
const lines = inShop((repomend) =>
  STEPS.map(([args, status]) => {
    const { stdout, stderr } = repomend(args, status, "pipe");
    return `\x1b[33m$ repomend ${args.join(" ")}\x1b[39m\n${stdout}${stderr}`;
  }),
)
  .join("\n")
  .trimEnd()
  .split("\n");

let columns = 0;
const shapes = lines.flatMap((line, row) => {
  const style = { fill: COLOURS[39], weight: "", inverse: false };
  const y = MARGIN + row * ROW;
  let column = 0;
  // eslint-disable-next-line no-control-regex -- colour codes
  return line.split(/\x1b\[(\d+)m/).flatMap((part, index) => {
    if (index % 2) {
      style.fill = COLOURS[part] ?? style.fill;
      style.weight = { 1: ' font-weight="bold"', 2: ' opacity=".6"', 22: "" }[part] ?? style.weight;
      style.inverse = { 7: true, 27: false }[part] ?? style.inverse;
      return [];
    }
    // Renderers differ on spaces at either end of a text.
    const words = part.trim();
    const [x, width] = [MARGIN + (column + part.indexOf(words)) * CELL, words.length * CELL].map(
      (value) => value.toFixed(1),
    );
    columns = Math.max(columns, (column += part.length));
    if (words === "") return [];
    const text = words
      .replace(/[<&]/g, (mark) => `&#${mark.charCodeAt(0)};`)
      .replaceAll(" ", "&#160;");
    const ground = style.inverse
      ? `<rect x="${x}" y="${y}" width="${width}" height="${ROW}" fill="${style.fill}" opacity=".3"/>`
      : "";
    return `${ground}<text x="${x}" y="${y + 13}" textLength="${width}" fill="${style.fill}"${style.weight}>${text}</text>`;
  });
});

const [width, height] = [Math.ceil(columns * CELL) + 2 * MARGIN, lines.length * ROW + 2 * MARGIN];
writeFileSync(
  new URL("../docs/demo.svg", import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13">
<rect width="100%" height="100%" rx="8" fill="#0d1117"/>
${shapes.join("\n")}
</svg>
`,
);
