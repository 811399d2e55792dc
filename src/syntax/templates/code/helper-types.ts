// The declarations of the module that generated code imports. A key that a type lacks is allowed
// (`Open`) wherever the framework allows it, so that only a type that is unknown leads to a notice.

export const HELPER_TYPES = `
type Open<T> = T & { [key: string]: any };
type IsAny<T> = 0 extends 1 & T ? true : false;
type Known<T> = IsAny<T> extends true ? {} : T;
type Result<F> = F extends (...args: any) => infer R ? R : any;
type Instance<C> = IsAny<C> extends true ? any : C extends abstract new (...args: any) => infer I ? I : any;
type Get<T, K> = K extends keyof T ? T[K] : {};
type Intersect<U> = (U extends unknown ? (value: U) => void : never) extends (value: infer I) => void ? I : never;
type Without<T, Other> = { [K in keyof T as K extends keyof Other ? never : K]: T[K] };
type Outlet<T, K extends string> = Result<Awaited<Result<T>>[K & keyof Awaited<Result<T>>]>;

export function __unknown(...args: unknown[]): any;
export function __allOf<T extends unknown[]>(...values: T): T extends [] ? {} : Intersect<Known<T[number]>>;
export function __accept<T>(current: T): (value: T) => void;

interface DomEvent { [key: string]: any; target: Open<{}>; currentTarget: Open<{}> }
export const __domEvent: DomEvent;
export const __element: Open<{}>;
export function __listen(handler: ((event: DomEvent) => unknown) | null | undefined): void;

type Entry<T> = T extends number ? [number, number, number]
  : T extends Iterable<infer Item> ? [Item, number, number]
  : T extends ArrayLike<infer Item> ? [Item, number, number]
  : [T[keyof T], keyof T, number];
export function __each<T>(list: T): IsAny<T> extends true ? any
  : IsAny<Entry<NonNullable<T>>[0]> extends true ? any : Entry<NonNullable<T>>[];

// The key has no declaration, so a value of unknown type is traced on to the argument that gave it.
type Holding<T> = Open<Record<"__value", T>>;
type Emitted<T> = T extends { subscribe(run: (value: infer V) => void, ...rest: any): unknown } ? V : any;
export function __store<T>(store: T): Holding<IsAny<T> extends true ? any : Emitted<NonNullable<T>>>;

interface Entries<T> {
  __with<K extends string, V>(key: K, value: V): Entries<T & Record<K, V>>;
  __spread<V>(value: V): Entries<T & V>;
  __all: T;
}
export const __entries: Entries<{}>;
export function __slot<T>(props: T): (props: Open<T>) => unknown;
export function __slotProps<S>(slot: S): IsAny<S> extends true ? any : NonNullable<S> extends (props: infer P) => unknown ? P : any;
export function __loose<T>(value: T): Open<T & { __isOwn: true }>;
export function __open<T>(value: T): Open<Partial<Known<T>>>;

type ComponentInstance<P, E, S, X, T> = Known<Result<X>> & {
  $props: Result<P> & Without<Known<Outlet<T, "__heirs">>, Result<P>>;
  $slots: keyof Result<S> extends never ? Outlet<T, "__slots"> : Result<S>;
  __events: Result<E>;
};
export function __component<P, E, S, X, T>(props: P, events: E, slots: S, exposed: X, template: T): {
  new (...args: any[]): ComponentInstance<P, E, S, X, T>;
  (internals: any, props: Result<P>): Result<X>;
};
type PropsOf<C> = C extends abstract new (...args: any) => infer I
  ? "$props" extends keyof I ? Get<I, "$props"> : Get<I, "$$prop_def">
  : C extends (first: infer A, second: infer B, ...rest: any) => unknown ? A extends object ? keyof A extends string ? A : B : B
  : {};
type Unknown<C, T> = IsAny<C> extends true ? {} : Known<T>;
export function __propsOf<C>(component: C): Open<Partial<Unknown<C, PropsOf<NonNullable<C>>>>>;
export function __eventsOf<C>(component: C): Open<Unknown<C, Get<Instance<NonNullable<C>>, "__events">>>;
export function __slotsOf<C>(component: C): Open<Unknown<C, Get<Instance<NonNullable<C>>, "$slots">>>;
export function __instance<C>(component: C): Instance<C>;

// Vue
type Unref<T> = T extends { value: infer V } ? ([Exclude<keyof T, string | number>] extends [never] ? T : V) : T;
export function __ref<T>(value: T): Holding<Unref<T>>;
export function __unrefAll<T>(values: T): { [K in keyof T]: Unref<T[K]> };
type PropValue<T> = T extends { type: infer Type } ? PropValue<Type>
  : T extends readonly (infer Each)[] ? PropValue<Each>
  : T extends ObjectConstructor | FunctionConstructor ? any
  : T extends ArrayConstructor ? any[]
  : T extends { (): infer V } ? V
  : T extends new (...args: any) => infer V ? V : never;
type OrAny<T> = [T] extends [never] ? any : T;
type RuntimeProps<P> = P extends readonly (infer Name extends string)[] ? Record<Name, any>
  : { [K in keyof P]: IsAny<P[K]> extends true ? any : OrAny<PropValue<P[K]>> };
type Emit<E> = IsAny<E> extends true ? any : E extends (...args: any) => unknown ? E
  : <K extends keyof E>(event: K, ...args: E[K] extends unknown[] ? E[K] : any[]) => void;
type Arguments<T> = T extends unknown[] ? T : T extends (...args: infer A) => unknown ? A : any[];
export function __handler<P, E>(prop: P, event: E): (handler: (...args: IsAny<E> extends true ? IsAny<P> extends true ? any[] : Arguments<NonNullable<P>> : Arguments<E>) => unknown) => void;
export function __listenAll<E>(events: E): (listeners: { [K in keyof E]?: any }) => void;
export function __updated<T>(prop: T): (handler: (value: T) => unknown) => void;
export function __eventsOfEmit<F>(emit: F): F extends { __events?: infer E } ? E : {};
export function __context<P, X, E, S>(props: P, instance: X, emit: E, slots: S): Open<P & X & { $props: P; $emit: E; $slots: Open<S> }>;
export function defineProps<const P>(props: P): RuntimeProps<P>;
export function defineProps<P>(): P;
export function withDefaults<P>(props: P, defaults: { [K in keyof P]?: P[K] | ((props: P) => P[K]) }): P;
export function defineEmits(events: object): (event: string, ...args: any[]) => void;
export function defineEmits<E>(): Emit<E> & { __events?: E };
export function defineSlots<S>(): S;
export function defineExpose<T = {}>(exposed?: T): T;
declare const isRef: unique symbol;
export interface Ref<T = any> { value: T; [isRef]: true }
export function defineModel<T = any>(name?: string | ModelOptions<T>, options?: ModelOptions<T>): Ref<T>;
type ModelOptions<T> = Open<{ default?: T | (() => T) }>;
type Computed<C> = { [K in keyof C]: C[K] extends { get(): infer V } ? V : Result<C[K]> };
type Mixed<O> = IsAny<O> extends true ? any : O extends abstract new (...args: any) => infer I ? I
  : Get<O, "methods"> & Computed<Get<O, "computed">> & RuntimeProps<Get<O, "props">> & { $props: RuntimeProps<Get<O, "props">> }
    & (O extends { data(...args: any): infer D } ? D : {});
type OptionsInstance<P, B, D, C, M, X, E> = RuntimeProps<P> & { [K in keyof B]: Unref<B[K]> } & Known<D> & Computed<Known<C>> & Known<M>
  & Intersect<Mixed<X>> & Mixed<E> & { $props: RuntimeProps<P> };
export function __define<const P = {}, B = {}, D = {}, C = {}, M = {}, X = {}, E = {}>(
  options: Open<{ props?: P; setup?(props: RuntimeProps<P>, context: any): B; data?(): D; computed?: C; methods?: M; mixins?: X[]; extends?: E }>
    & ThisType<Open<OptionsInstance<P, B, D, C, M, X, E>>>,
): new () => OptionsInstance<P, B, D, C, M, X, E>;

// Svelte
export const $props: { (): any; id(): string };
export const $state: { <T>(initial: T): T; <T>(): T | undefined; raw<T>(initial?: T): T; snapshot<T>(state: T): T; eager<T>(state: T): T };
export const $derived: { <T>(value: T): T; by<T>(compute: () => T): T };
export function $bindable<T>(fallback?: T): T;
export function __awaited<T>(promise: T): Awaited<T>;
export function __dispatched<D>(detail: D): (handler: (event: Open<{ detail: D }>) => unknown) => void;

// Angular
export function __output<T>(output: T): IsAny<T> extends true ? any : T extends { emit(value: infer V): void } ? NonNullable<V> : T extends () => infer V ? V : any;
export function __async<T>(source: T): IsAny<T> extends true ? any : T extends PromiseLike<infer V> ? V : T extends null | undefined ? never
  : T extends { forEach(next: (value: infer V) => void, ...rest: any): unknown } ? V : Emitted<T>;
export function __keyValue<T>(source: T, ...rest: unknown[]): IsAny<T> extends true ? any
  : NonNullable<T> extends ReadonlyMap<infer K, infer V> ? { key: K; value: V }[] : { key: string; value: NonNullable<T>[keyof NonNullable<T>] }[];
export function __same<T>(value: T, ...rest: unknown[]): T;
`;

export const HELPER_NAMES: readonly string[] = [
  ...new Set(HELPER_TYPES.match(/(?<=^export (?:function|const) )__\w+/gm)),
];
