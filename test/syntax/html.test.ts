import { expect, test } from "vitest";
import { findReferencesInMarkup } from "../../src/syntax/html.js";

const pathsIn = (text: string, isComponent: boolean) => [
  ...new Set(
    findReferencesInMarkup(text, isComponent)
      .toSorted((a, b) => a.start - b.start)
      .map(({ start, end }) => text.slice(start, end)),
  ),
];

// Each `y` with a digit is a reference, and no `n` is.
test.each([
  '<SCRIPT>import "y1"</SCRIPT><STYLE>@import "y2"</STYLE><IMG SRC=y3>',
  "<textarea><img src=n></textarea><title><img src=n></title><XMP><img src=n></xmp><img src=y1>",
  '<noscript><img src=y1></noscript><template><script>import "y2"</script></template>',
  '<svg><title/><use xlink:href="y1"/><title>a</title></svg>',
  '<td style="a: url(&quot;y1&quot;)"><select><img src=y2></select><b><a href=y3><p></b>',
  '<img alt="a"src="y1"><img/src=y2><a b c = "d" href = \'y3\'><img alt="a <b <c" src=y4>',
  '<img {% if a %} src="y1" {% else %} src="y2" {% endif %}>{% if a<b %}<a href=y3>',
  "<?php if ($a > 1) echo '<img src=\"y1\">' ?><img <%= a %> src=y2>",
  '<img src="{{ url("n") }}" poster=y1><img src={{a}}/n><img src="<?= $n ?>">',
  '<script type="text/template"><img src=n></script><!-- <img src=n> --><title><img src=y1>',
  "\0\udc80😀\r\n<img\r\nsrc\r=\r\ny1>\r<img src=y2>",
])("the page %j", (text) => {
  expect(pathsIn(text, false)).toEqual(text.match(/y\d/g));
});

test.each([
  '{#if a<b}<img on:click={() => a > 1} src="y1">{/if}{#await import("y2")}require("n")',
  '<Textarea><img src="y1"></Textarea><textarea a={() => 1} /><img src="y2"><textarea><img src="n"></textarea>',
  '<template><p>{ it\'s</p>{{ a <b }}<img :src="require(\'y1\')" src="y2"></template>',
  '<docs>`<script>` <img src="y1"></docs><style lang=scss>// url(n)\n@use "y2";</style>',
  '<template lang="pug">\np a <b {\n| <img src="y1">\n</template>',
  '---\nconst a = b<c;\n---\n{list.map((item) => <img a={item > 1} src="y1" />)}',
  "<p :style=\"{ a: `url(${require('y1')})` }\" @click=\"/'/.test(a) || import('y2')\" />",
  '<p style={`${a ? `url(${require("y1")})` : require(`./${n}`)}`} a={import(/* b */ "y2")} />',
  '---\n// import("n")\n---\n{a && <img src="y1">}{a && <img {...b} alt src="y2">}',
  '{a ? <p>from "n"</p> : import("y1")} import("n")',
])("the component %j", (text) => {
  expect(pathsIn(text, true)).toEqual(text.match(/y\d/g));
});
