import { describe, expect, it } from "vitest";
import { folder, moves, relocate } from "./project.js";

/** The places that are named, apart from plain mentions of an old path. */
async function placesAfter(files, pairs) {
  const { changed, notices } = await relocate(files, moves(pairs));
  expect(changed).toEqual({});
  const own = notices.filter((notice) => !notice.includes("still mentions"));
  return [...new Set(own.map((notice) => notice.split(" ")[0]))];
}

describe.each([
  ["src/a.c", '#include "util/x.h"', "include/util/x.h"],
  ["src/a.cpp", "#include <util/x.hpp>", "include/util/x.hpp"],
  ["src/a.rs", "pub mod x;", "src/a/x.rs"],
  ["src/a.rs", 'include_str!("../x.sql")', "x.sql"],
  ["lib/a.rb", 'require_relative "p/x"', "lib/p/x.rb"],
  ["spec/a.rb", 'require "p/x"', "lib/p/x.rb"],
  ["web/a.php", "require_once __DIR__ . '/../inc/x.php';", "inc/x.php"],
  ["test/a.dart", "import 'package:p/src/x.dart';", "lib/src/x.dart"],
  ["t/a.lua", 'local x = require("p.x")', "lua/p/x/init.lua"],
  ["config/a.exs", 'import_config "x.exs"', "config/x.exs"],
  ["bin/a", '. "$(dirname "$0")/../lib/x.sh"', "lib/x.sh"],
  ["api/v1/a.proto", 'import "v1/x.proto";', "api/v1/x.proto"],
  ["q/a.graphql", '#import "./x.graphql"', "q/x.graphql"],
  ["s/a.styl", "@import 'x'", "s/x.styl"],
  ["templates/p/a.html", '{% extends "x.html" %}', "templates/x.html"],
  ["app/views.py", 'render(request, "p/x.html")', "app/templates/p/x.html"],
  ["views/a.hbs", "{{> x}}", "views/partials/x.hbs"],
  ["views/a.pug", "include p/x", "views/p/x.pug"],
  ["app/views/p/a.html.erb", '<%= render "s/x" %>', "app/views/s/_x.html.erb"],
  ["P/P.csproj", String.raw`<Compile Include="s\x.fs" />`, "P/s/x.fs"],
])("%s with %s", (importer, statement, target) => {
  it("is named when its target is renamed, but not when everything moves together", async () => {
    const files = { [`r/${importer}`]: `\r\n${statement}\r\n`, [`r/${target}`]: "" };
    const renamed = `r/${target.replace(/x(?=[./])/, "y")}`;
    expect(await placesAfter(files, { [`r/${target}`]: renamed })).toEqual([`r/${importer}:2`]);
    expect(await placesAfter(files, folder(files, "r", "s/t"))).toEqual([]);
  });
});

it("a moved file's own includes are named only if they depend on its folder", async () => {
  const files = {
    "src/a.c": '#include "a.h"\n#include "api.h"\n#include <time.h>\n#include "../build/config.h"',
    "src/a.h": "",
    "include/api.h": "",
    "include/os/time.h": "",
  };
  expect(await placesAfter(files, { "src/a.c": "src/core/a.c" })).toEqual([
    "src/a.c:1",
    "src/a.c:4",
  ]);
  expect(
    await placesAfter(files, { "src/a.c": "src/b.c", "include/os/time.h": "include/os/t.h" }),
  ).toEqual([]);
});

it("Go's files matter only by their folder", async () => {
  const files = {
    "go.mod": "module x.org/m",
    "db/a.go": "// a\npackage db\nfunc Open() {}",
    "db/b.go": "package db\n// Open\nvar Pool = Open()",
    "one.go": 'package main\nimport (\n\tstore "x.org/m/db"\n)\nvar _ = store.Open()',
    "two.go": 'package main\nimport "x.org/m/db"\nvar _ = db.Pool',
  };
  expect(await placesAfter(files, { "db/a.go": "db/c.go" })).toEqual([]);
  expect(await placesAfter(files, { "db/a.go": "io/a.go" })).toEqual([
    "db/a.go:2",
    "db/b.go:3",
    "one.go:3",
  ]);
  expect(await placesAfter(files, folder(files, "db", "pkg/db"))).toEqual(["one.go:3", "two.go:2"]);
  const all = Object.fromEntries(Object.keys(files).map((path) => [path, `server/${path}`]));
  expect(await placesAfter(files, all)).toEqual([]);
});

it("Rust's paths through a moved module are named", async () => {
  const files = {
    "Cargo.toml": "",
    "src/lib.rs": "mod net;",
    "src/net.rs": "mod tcp;",
    "src/net/tcp.rs": "use super::X;",
    "src/b.rs": "use std::net;\nuse crate::net::{\n  tcp::S,\n};",
  };
  expect(await placesAfter(files, { "src/net.rs": "src/net/mod.rs" })).toEqual([]);
  const all = Object.fromEntries(Object.keys(files).map((path) => [path, `crates/a/${path}`]));
  expect(await placesAfter(files, all)).toEqual([]);
  expect(await placesAfter(files, { "src/net/tcp.rs": "src/tcp.rs" })).toEqual([
    "src/b.rs:3",
    "src/net.rs:1",
    "src/net/tcp.rs:1",
  ]);
});

it("a Java class has its package line, its name and its users named", async () => {
  const files = {
    "src/x/a/Cart.java": "package x.a;\npublic class Cart {}",
    "src/x/a/Near.java": "package x.a;\n// Cart\nclass Near { Cart c; }",
    "src/x/b/Far.kt": "package x.b\nimport x.a.Cart",
    "src/x/b/Other.java": "package x.b;\nimport y.Cart;",
  };
  const users = ["src/x/a/Near.java:3", "src/x/b/Far.kt:2"];
  expect(await placesAfter(files, { "src/x/a/Cart.java": "src/x/c/Cart.java" })).toEqual([
    "src/x/a/Cart.java:1",
    ...users,
  ]);
  expect(await placesAfter(files, { "src/x/a/Cart.java": "src/x/a/Bag.java" })).toEqual([
    "src/x/a/Cart.java:2",
    ...users,
  ]);
  expect(await placesAfter(files, folder(files, "src", "core/src/main/java"))).toEqual([]);
});

it.each([
  [
    "src/A/Cart.php",
    "<?php\nnamespace App\\A;\nclass Cart {}",
    "t.php",
    "<?php\nuse App\\A\\Cart;",
    "src/B/Cart.php",
  ],
  ["A/Cart.cs", "\nnamespace App.A;\nclass Cart {}", "T.cs", "using App.A;\nCart c;", "B/Cart.cs"],
  [
    "Sources/A/Cart.swift",
    "\nstruct Cart {}",
    "T.swift",
    "import A\nCart()",
    "Sources/B/Cart.swift",
  ],
  [
    "app/models/cart.rb",
    "\nclass Cart; end",
    "app/jobs/t.rb",
    "\nCart.new",
    "app/models/shop/cart.rb",
  ],
])("%s is named with its user", async (from, text, user, use, to) => {
  expect((await placesAfter({ [from]: text, [user]: use }, { [from]: to })).sort()).toEqual(
    [`${from}:2`, `${user}:2`].sort(),
  );
});

it("a Terraform module is its folder", async () => {
  const files = { "main.tf": '\nsource = "./net"', "net/a.tf": "", "net/b.tf": "" };
  expect(await placesAfter(files, { "net/a.tf": "net/c.tf" })).toEqual([]);
  expect(await placesAfter(files, folder(files, "net", "vpc"))).toEqual(["main.tf:2"]);
  expect(await placesAfter(files, { "net/a.tf": "a.tf" })).toEqual(["main.tf:2", "net/a.tf:1"]);
});
