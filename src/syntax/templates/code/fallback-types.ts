// Declarations for a framework that is not installed. They cover only what carries a user's own
// types to a template. Anything else that is imported from the package stays unknown.
import { HELPERS_MODULE } from "./translation.js";

const VUE = `
import type { Ref } from "${HELPERS_MODULE}";
export { type Ref, type Ref as ComputedRef, type Ref as ShallowRef, __define as defineComponent, defineProps, defineEmits, withDefaults } from "${HELPERS_MODULE}";
export type PropType<T> = { (): T };
export function ref<T = any>(value?: T): Ref<T>;
export function shallowRef<T = any>(value?: T): Ref<T>;
export function computed<T>(getter: (() => T) | { get(): T; set(value: T): void }): Ref<T>;
export function reactive<T>(target: T): { [K in keyof T]: T[K] extends Ref<infer V> ? V : T[K] };
export function toRefs<T>(target: T): { [K in keyof T]: Ref<T[K]> };
export function toRef<T, K extends keyof T>(target: T, key: K): Ref<T[K]>;
export function toRef<T>(source: T | (() => T)): Ref<T>;
export interface InjectionKey<T> extends Symbol { __injected?: T }
export function provide<T>(key: InjectionKey<T> | string, value: T): void;
export function inject<T = any>(key: InjectionKey<T> | string, fallback?: T | (() => T), isFactory?: boolean): T;
export function unref<T>(value: T | Ref<T>): T;
export function readonly<T>(target: T): T;
export function defineAsyncComponent<T>(load: () => Promise<{ default: T }>): T;
`;

/** An object into which a value of unknown type is spread would lose its own members. */
const MAP_HELPERS = ["State", "WritableState", "Getters", "Actions", "Mutations", "Stores"]
  .map((name) => `export function map${name}(...args: any[]): {};`)
  .join("\n");

const SVELTE = `
export type Snippet<Parameters extends unknown[] = []> = (...args: Parameters) => unknown;
export function createEventDispatcher<E = any>(): <K extends keyof E>(type: K, detail?: E[K]) => boolean;
`;

const SVELTE_STORE = `
export interface Readable<T> { subscribe(run: (value: T) => void): () => void }
export interface Writable<T> extends Readable<T> { set(value: T): void; update(change: (value: T) => T): void }
export function readable<T = any>(value?: T, start?: (set: (value: T) => void) => unknown): Readable<T>;
export function writable<T = any>(value?: T, start?: (set: (value: T) => void) => unknown): Writable<T>;
export function get<T>(store: Readable<T>): T;
`;

const ANGULAR = `
export type Signal<T> = () => T;
export interface WritableSignal<T> { (): T; set(value: T): void; update(change: (value: T) => T): void; asReadonly(): Signal<T> }
export interface SimpleChanges { [name: string]: any }
export function signal<T>(value: T, options?: object): WritableSignal<T>;
export function computed<T>(compute: () => T, options?: object): Signal<T>;
export const input: { <T = any, W = T>(value?: T, options?: object): Signal<T>; required<T = any, W = T>(options?: object): Signal<T> };
export const model: { <T = any>(value?: T, options?: object): WritableSignal<T>; required<T = any>(options?: object): WritableSignal<T> };
export function output<T = void>(options?: object): { emit(value: T): void };
export class EventEmitter<T = any> { emit(value?: T): void; subscribe(next: (value: T) => void): any }
export function inject<T>(token: abstract new (...args: any) => T, options?: object): T;
export function inject<T = any>(token: unknown, options?: object): T;
`;

export const FALLBACK_TYPES: ReadonlyMap<string, string> = new Map([
  ["vue", VUE],
  ["vuex", MAP_HELPERS],
  ["pinia", MAP_HELPERS],
  ["svelte", SVELTE],
  ["svelte/store", SVELTE_STORE],
  ["@angular/core", ANGULAR],
]);
