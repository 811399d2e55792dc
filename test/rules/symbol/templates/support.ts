import { expect } from "vitest";
import { expectRename, failure, type Options, run, type Texts } from "../world.js";

/** Asserts every byte after a rename, and that it has no notice. */
export async function expectQuietRename(rule: string, marked: Texts, options?: Options) {
  expect(await expectRename(rule, marked, options)).toEqual([]);
}

export async function refusalOf(rule: string, files: Texts) {
  const { code, details } = await failure(run(rule, files));
  expect(code).toBe("conflict");
  return details;
}

export const setup = (script: string, template: string) =>
  `<script setup lang="ts">\n${script}\n</script>\n<template>${template}</template>\n`;

export const svelte = (script: string, markup: string) =>
  `<script lang="ts">\n${script}\n</script>\n${markup}\n`;

export const CORE = `import { Component, Directive, EventEmitter, Input, Output, Pipe, input, model, output, signal, type SimpleChanges } from "@angular/core";\n`;

export const USER = { "user.ts": "export interface User { §: string; age: number }" };
