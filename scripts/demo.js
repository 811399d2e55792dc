// Runs repomend on a temporary copy of a small project.
import { inShop } from "./shop.js";

inShop((repomend) => {
  for (const [command, status] of [
    ["check", 1],
    ["diff", 0],
    ["apply", 0],
    ["check", 0],
  ]) {
    console.log(`\n$ repomend ${command}`);
    repomend([command], status, "inherit");
  }
});
