// Picks out the parts of a component's markup that can be code, in Vue, Svelte and Astro alike.
// Where it cannot tell, it takes too much, so that no import that is needed is removed.

const TAG_NAME = /<[\w$.-]+/g;
/** A lookahead, so that a false start inside a static value cannot hide the next attribute. */
const DIRECTIVE =
  /\s(?=((?:v-|[:@#]|\w+:|(?:\.[\w-]+|on\w+|generic|ref|is)(?=\s*=))[^\s=>]*)(?:\s*=\s*("[^"]*"|'[^']*'|[^\s>]*))?)/g;
/** These take their code from their value alone, if they have one. Svelte's `use:name` does not. */
const PLAIN_ATTRIBUTE = /^[:@#.]?(?!v-)[\w.-]+$/;
const STYLE = /(<style\b[^>]*>)([^]*?)<\/style>/g;
const OTHER_LANGUAGE = /<template\b[^>]*\slang\s*=\s*["']?(?!html)\w/;
const BRACE = /[{}]/g;
const BRACE_OR_LITERAL = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\/\*[^]*?\*\/|[{}]/g;
/** What follows a `}` that closed nothing, such as one in a regex. */
const AFTER_STRAY_BRACE = /^[^{}<]*\}/;

/** Returns tag names, directives, what is in braces, and a style's `v-bind()`. */
export function listCodeInMarkup(markup: string): string[] {
  if (OTHER_LANGUAGE.test(markup)) return [markup];
  const inStyles = [...markup.matchAll(STYLE)].flatMap(
    ([, , css = ""]) => css.match(/(?<=v-bind\()[^;}]*/g) ?? [],
  );
  const template = markup.replace(STYLE, "$1");
  const directives = [...template.matchAll(DIRECTIVE)].map(([, name = "", value]) =>
    value !== undefined && PLAIN_ATTRIBUTE.test(name) ? value : `${name} ${value ?? ""}`,
  );
  return [
    ...(template.match(TAG_NAME) ?? []),
    ...directives,
    ...listInBraces(template),
    ...inStyles,
  ];
}

function listInBraces(text: string): string[] {
  const parts: string[] = [];
  for (let start = text.indexOf("{"); start !== -1;) {
    // A quote may open a string that holds a brace, or be an apostrophe in nested markup.
    const ends = [BRACE, BRACE_OR_LITERAL].flatMap((tokens) => findEnd(text, start, tokens) ?? []);
    let end = ends.length > 0 ? Math.max(...ends) : text.length;
    end += AFTER_STRAY_BRACE.exec(text.slice(end))?.[0].length ?? 0;
    parts.push(text.slice(start, end));
    start = text.indexOf("{", end);
  }
  return parts;
}

function findEnd(text: string, start: number, tokens: RegExp): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(tokens)) {
    if (token === "{") depth++;
    else if (token === "}" && --depth === 0) return start + index + 1;
  }
  return undefined;
}
