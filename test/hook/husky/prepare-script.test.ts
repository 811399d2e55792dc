import { expect, it } from "vitest";
import { withPrepareScript } from "../../../src/hook/husky/prepare-script.js";

it.each([
  ["{}\n", '{\n  "scripts": {\n    "prepare": "husky"\n  }\n}\n'],
  ['{"a":[{"scripts":{}}]}', '{"a":[{"scripts":{}}],"scripts":{"prepare":"husky"}}'],
  [
    '\ufeff{\r\n\t"scripts": {}\r\n}',
    '\ufeff{\r\n\t"scripts": {\r\n\t\t"prepare": "husky"\r\n\t}\r\n}',
  ],
  [
    '{\n    "scripts": {\n        "a": "\\"},"\n    },\n    "files": ["x",  "y"]\n}\n',
    '{\n    "scripts": {\n        "a": "\\"},",\n        "prepare": "husky"\n    },\n    "files": ["x",  "y"]\n}\n',
  ],
  [
    '{ "scripts": { "prepare" : "", "b": "\\u00e9" } }',
    '{ "scripts": { "prepare" : "husky", "b": "\\u00e9" } }',
  ],
])("sets the prepare script of %j in its own layout", (before, after) => {
  expect(withPrepareScript(before, "husky")).toBe(after);
});
