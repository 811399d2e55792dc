// These share one process, so that the compilers load only once.
import { describe } from "vitest";

describe("Vue", () => import("./vue.js"));
describe("Svelte", () => import("./svelte.js"));
describe("Angular", () => import("./angular.js"));
describe("Nuxt", () => import("./nuxt.js"));
describe("reads by name", () => import("./by-name.js"));
describe("unread markup", () => import("./unread.js"));
describe("compilers", () => import("./compilers.js"));
