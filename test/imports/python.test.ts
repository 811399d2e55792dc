import { describe, expect, it } from "vitest";
import { plainFolder } from "../support/repo.js";
import { applyRules } from "../support/rules.js";
import { copies, folder, moves, relocate } from "./project.js";

const SHOP = {
  "shop/__init__.py": "",
  "shop/helpers.py": "def total(): pass\n",
  "shop/cart.py": "",
  "shop/sub/__init__.py": "",
  "lib/__init__.py": "",
};
const RENAME = { "shop/helpers.py": "shop/utils.py" };
const TO_LIB = { "shop/helpers.py": "lib/helpers.py" };
const run = (files, pairs) => relocate({ ...SHOP, ...files }, moves(pairs));
const placesOf = (notices: string[]) => notices.map((notice) => notice.split(" ")[0]);

describe("an importer", () => {
  it.each([
    [RENAME, "from shop.helpers import total  # x", "from shop.utils import total  # x"],
    [RENAME, "import shop.__init__, shop.helpers", "import shop.__init__, shop.utils"],
    [RENAME, "import os, shop.helpers as h", "import os, shop.utils as h"],
    [
      RENAME,
      "import shop.helpers\nf'{shop.helpers.total():{w}} é'",
      "import shop.utils\nf'{shop.utils.total():{w}} é'",
    ],
    [
      RENAME,
      "import shop as s\ns.helpers.total(x.s.helpers)",
      "import shop as s\ns.utils.total(x.s.helpers)",
    ],
    [
      RENAME,
      "from shop import cart, helpers\nhelpers.total()",
      "from shop import cart, utils\nutils.total()",
    ],
    [
      RENAME,
      "from shop import helpers\nf(helpers)",
      "from shop import utils as helpers\nf(helpers)",
    ],
    [
      RENAME,
      "from shop import helpers\nutils = helpers.x",
      "from shop import utils as helpers\nutils = helpers.x",
    ],
    [
      RENAME,
      "from shop import helpers\nx: 'helpers.T'",
      "from shop import utils as helpers\nx: 'helpers.T'",
    ],
    [RENAME, "if x: from shop \\\n  .helpers import *", "if x: from shop.utils import *"],
    [
      TO_LIB,
      "import shop.helpers\nshop.helpers.total()",
      "import lib.helpers\nlib.helpers.total()",
    ],
    [
      TO_LIB,
      "if x:\r\n  from shop import cart, helpers  # y\r\n",
      "if x:\r\n  from shop import cart  # y\r\n  from lib import helpers\r\n",
    ],
    [
      TO_LIB,
      "from shop import (\n  helpers,\n  cart,  # y\n)",
      "from lib import helpers\nfrom shop import (\n  cart,  # y\n)",
    ],
    [
      TO_LIB,
      "try: from shop import cart, helpers as h",
      "try: from shop import cart; from lib import helpers as h",
    ],
    [
      TO_LIB,
      "import shop.helpers\nshop.helpers.total(shop.X)",
      "import lib.helpers, shop\nlib.helpers.total(shop.X)",
    ],
    [{ "shop/helpers.py": "helpers.py" }, "from shop import (helpers)", "import helpers"],
    [
      { "shop/helpers.py": "shop/helpers/__init__.py" },
      "import shop.helpers",
      "import shop.helpers",
    ],
    [
      folder(SHOP, "shop", "store"),
      "import shop.cart\nshop.cart.x, shop.y",
      "import store.cart\nstore.cart.x, store.y",
    ],
    [
      folder(SHOP, "shop", "store"),
      "import shop.cart\nf(shop)",
      "import store.cart, store as shop\nf(shop)",
    ],
    [
      folder(SHOP, "shop", "lib/shop"),
      "import shop\nshop.cart.x",
      "from lib import shop\nshop.cart.x",
    ],
    [
      folder(SHOP, "shop", "store"),
      "from shop._generated import v",
      "from store._generated import v",
    ],
  ])("follows %j in %j", async (pairs, before, after) => {
    const result = await run({ "main.py": before }, pairs);
    expect([result.after["main.py"], result.notices]).toEqual([after, []]);
  });

  it("keeps a name that another file takes from it", async () => {
    const { changed } = await run(
      { "a.py": "from shop import helpers", "b.py": "from a import helpers" },
      RENAME,
    );
    expect(changed).toEqual({ "a.py": "from shop import utils as helpers" });
  });

  it("is left alone in comments, and where the name means something else", async () => {
    const { changed, notices } = await run(
      {
        "shop/__init__.py": "from .cart import helpers",
        "main.py":
          "# import shop.helpers\nfrom shop import helpers\nimport helpers.x, shop\nshop.helpers()",
      },
      RENAME,
    );
    expect([changed, notices]).toEqual([{}, []]);
  });
});

it("a moved file's relative imports follow, and stay relative within a package", async () => {
  const files = {
    "shop/a.py": "from . import cart, VERSION\nfrom .helpers import total\nfrom .sub import *\n",
  };
  expect((await run(files, { "shop/a.py": "shop/sub/a.py" })).changed).toEqual({
    "shop/sub/a.py": "from .. import cart, VERSION\nfrom ..helpers import total\nfrom . import *\n",
  });
  expect((await run(files, { "shop/a.py": "lib/a.py" })).changed).toEqual({
    "lib/a.py":
      "from shop import cart, VERSION\nfrom shop.helpers import total\nfrom shop.sub import *\n",
  });
});

it("a submodule that only a string can name needs no notice while it stays", async () => {
  const files = {
    "shop/__init__.py": "from .helpers import *\nLANGUAGES = ['is']",
    "shop/is.py": "",
  };
  expect((await run(files, RENAME)).notices).toEqual([]);
});

it("a package's __init__ keeps what it offers", async () => {
  const run_ = async (init: string) =>
    (await run({ "shop/__init__.py": init }, RENAME)).after["shop/__init__.py"];
  expect(await run_("from . import helpers")).toBe("from . import utils as helpers");
  expect(await run_("from .helpers import *\nx = helpers.__all__")).toBe(
    "from .utils import *\nx = utils.__all__",
  );
});

it("src layouts, namespace packages and stubs resolve, each in its own project", async () => {
  const project = (at: string) => ({
    [`${at}/pyproject.toml`]: "",
    [`${at}/src/acme/core/a.py`]: "",
    [`${at}/src/acme/core/b.pyi`]: "from .a import T",
    [`${at}/tests/test_a.py`]: "from acme.core import a as m",
  });
  const { changed, notices } = await relocate(
    { ...project("x"), ...project("y") },
    moves({ "x/src/acme/core/a.py": "x/src/acme/core/c.py" }),
  );
  expect([changed, notices]).toEqual([
    {
      "x/src/acme/core/b.pyi": "from .c import T",
      "x/tests/test_a.py": "from acme.core import c as m",
    },
    [],
  ]);
});

it("scripts that move together keep their imports, unless their folder becomes a package", async () => {
  const files = { "a.py": "import b", "b.py": "" };
  const pairs = moves({ "a.py": "tools/a.py", "b.py": "tools/b.py" });
  expect((await relocate(files, pairs)).changed).toEqual({});
  expect((await relocate({ ...files, "main.py": "import a" }, pairs)).changed).toEqual({
    "main.py": "from tools import a",
    "tools/a.py": "from tools import b",
  });
});

it("two modules swap", async () => {
  const { after } = await run(
    { "main.py": "from shop import cart, helpers\ncart.x\nimport shop.cart\nshop.cart.x" },
    { "shop/cart.py": "shop/helpers.py", "shop/helpers.py": "shop/cart.py" },
  );
  expect(after["main.py"]).toBe(
    "from shop import helpers as cart, cart as helpers\ncart.x\nimport shop.helpers\nshop.helpers.x",
  );
});

it.each([
  [
    "a name that cannot be imported",
    { "main.py": "\nimport shop.helpers" },
    { "shop/helpers.py": "shop/my-utils.py" },
    "main.py:2",
  ],
  [
    "a module that is found by a changed path",
    { "tools/x.py": "", "t/a.py": "import x" },
    { "tools/x.py": "tools/y.py" },
    "t/a.py:1",
  ],
  [
    "a script's sibling that leaves",
    { "tools/x.py": "", "tools/a.py": "import x" },
    { "tools/x.py": "lib/x.py" },
    "tools/a.py:1",
  ],
  ["a script that leaves", { "main.py": "import shop" }, { "main.py": "bin/main.py" }, "main.py:1"],
  [
    "a move to a src layout",
    { "t/a.py": "import shop" },
    folder(SHOP, "shop", "src/shop"),
    "t/a.py:1",
  ],
  [
    "a hidden standard module",
    { "main.py": "import json" },
    { "shop/cart.py": "json.py" },
    "main.py:1",
  ],
  [
    "a name that the package has",
    { "shop/__init__.py": "utils = 1", "main.py": "from shop import helpers" },
    RENAME,
    "main.py:1",
  ],
  ["a stub that stays", { "shop/helpers.pyi": "" }, RENAME, "shop/helpers.pyi:1"],
  [
    "mock.patch",
    { "t.py": "\npatch('shop.helpers.total'); 'helpers'; 'shop.cart'" },
    RENAME,
    "t.py:2",
  ],
  [
    "an __init__ that leaves",
    { "t.py": "import shop.cart\nshop.X" },
    { "shop/__init__.py": "shop/core.py" },
    "t.py:2",
  ],
  ["a computed name", { "t.py": "import_module(f'shop.{x}')" }, RENAME, "t.py:1"],
  [
    "a module that a new package hides",
    { "a.py": "", "b.py": "import a", "c.py": "" },
    { "c.py": "a/__init__.py" },
    "b.py:1",
  ],
  ["__all__", { "shop/__init__.py": "__all__ = ['helpers']" }, RENAME, "shop/__init__.py:1"],
  [
    "an entry point",
    { "pyproject.toml": 'name = "shop"\nrun = "shop.helpers:total"' },
    RENAME,
    "pyproject.toml:2",
  ],
  [
    "an installed app",
    { "s.py": "x = 'shop'\nINSTALLED_APPS = [\n'shop']" },
    folder(SHOP, "shop", "store"),
    "s.py:3",
  ],
])("%s is named", async (_, files, pairs, place) => {
  const { changed, notices } = await run(files, pairs);
  expect([changed, placesOf(notices)]).toEqual([{}, [place]]);
});

it("a copy's relative imports that lead nowhere are named", async () => {
  const { notices } = await relocate(
    { ...SHOP, "shop/a.py": "from .cart import x" },
    copies({ "shop/a.py": "lib/a.py" }),
  );
  expect(notices).toEqual(["shop/a.py:1 imports .cart, which its copy lib/a.py will not find."]);
});

it("a rule that renames both files and text changes each name once", async () => {
  const text = (name: string) =>
    `from shop import ${name}\nf(${name})\npatch("shop.${name}.total")`;
  const disk = plainFolder({ ...SHOP, "main.py": text("helpers") });
  const rule = { text: "helpers", replace: "old_helpers", paths: true, once: true };
  const { notices } = await applyRules(disk, [rule], { once: true });
  expect([disk.read("main.py"), notices]).toEqual([text("old_helpers"), []]);
});

it("a whole project that moves into a folder keeps its names", async () => {
  const files = { ...SHOP, "main.py": "import shop.cart", "shop/a.py": "from shop import cart" };
  const pairs = Object.fromEntries(Object.keys(files).map((path) => [path, `backend/${path}`]));
  expect((await relocate(files, moves(pairs))).changed).toEqual({});
});
