import { describe, expect, test } from "vitest";
import { expectRename } from "../world.js";
import { CORE, expectQuietRename, refusalOf, USER } from "./support.js";

const component = (options: string, body: string, name = "A") =>
  `${CORE}@Component({ ${options} })\nexport class ${name} { ${body} }\n`;

describe("a member of the component", () => {
  test("follows into an external template, and not into its scopes", () =>
    expectQuietRename("a.ts A.item entry", {
      "a.ts": component(
        `templateUrl: "./a.html", host: { "[class.item]": "§", "(click)": '§("a")', role: "item" }`,
        "§: any;",
      ),
      "a.html": `\ufeff<p title="item {{ § }}" [a]="§ | json: §" (b)="§ = 1; this.§()">é item</p>\r
        <i [c]="1 &lt; 2 &amp;&amp; §" [d]="{ «item|item: entry» }" [(e)]="§">{{ 1 &lt; § }}</i>
        @for (item of §; track item) { {{ item }} } @empty { {{ § }} }
        @if (§; as item) { {{ item }} } @else if (§) { @let item = 1; {{ item }} }
        <b *ngFor="let item of §; trackBy: §" [a]="item"></b>
        <ng-template let-item>{{ item }}</ng-template><ng-template><a #item></a>{{ item }}</ng-template>
        @switch (§) { @case (§) { {{ § }} } } @defer (when §) { {{ § }} } @placeholder { {{ § }} }
        <i i18n>{§, plural, =1 {one {{ § }}} other {item}}</i>`,
    }));

  test("follows past escapes in an inline template, in a class that is not top-level", () =>
    expectQuietRename("a.ts A.delete remove", {
      "a.ts": `${CORE}test(() => {
        @Component({ template: '<a [b]="\\'\\u00e9\\'"\\n (click)="§()"></a>' })
        class A { private §() {} }
      });`,
    }));

  test("is refused if a variable of the template would hide it", async () => {
    const files = { "a.ts": component("template: `<a #b></a>{{ a }}`", "a = 1;") };
    expect(await refusalOf("a.ts A.a b", files)).toEqual([
      "a.ts:2:38: this a would come to mean a variable of the template",
    ]);
  });

  test("is refused if another component shares the template", async () => {
    const files = {
      "a.ts": component(`templateUrl: "a.html"`, "a = 1;"),
      "b.ts": component(`templateUrl: "a.html"`, "a = 1;", "B"),
      "a.html": "{{ a }}",
    };
    expect(await refusalOf("a.ts A.a b", files)).toEqual([
      "a.html:1:4: b.ts has this template too, and its a stays",
    ]);
  });

  test("is named if the template is not a plain string", async () => {
    const notices = await expectRename("a.ts A.a b", {
      "a.ts": component("template: TEXT", "§ = 1;"),
    });
    expect(notices).toEqual([
      "a may be in a template that was not read (it is not one plain string), so it is not renamed at a.ts:2:24. Check by hand.",
    ]);
  });
});

test("a member of another type follows through signals, pipes, aliases and outputs", () =>
  expectQuietRename("user.ts User.name title", {
    ...USER,
    "pick.ts": `import type { User } from "./user"; ${component(`selector: "x-pick", template: ""`, "start = input<User>(); picked = output<User>(); last!: User;", "Pick")}
      @Pipe({ name: "first" }) export class First { transform<T>(list: T[]): T { return list[0]; } }`,
    "a.ts": `import type { User } from "./user"; ${component(`templateUrl: "a.html"`, "one = signal({} as User); all: User[] = []; later!: Promise<User>; pet = { name: 1 };")}`,
    "a.html": `{{ one().§ }} {{ (later | async)?.§ }} {{ (all | first).§ }} {{ pet.name }}
      @for (u of all; track u.§) { @let v = u; {{ v['§'] }} } @if (later | async; as u) { {{ u.§ }} }
      <i *ngFor="let u of all | slice: 0:1">{{ u.§ }}</i><i *ngIf="one() as u">{{ u.§ }}</i>
      <x-pick #p [start]="{ §: '', age: 1 }" (picked)="$event.§">{{ p.last.§ }}</x-pick>
      <input #field name="name" (input)="field.name; $event.target.name">`,
  }));

test("a member is named where an unknown directive may hand over its type", async () => {
  const notices = await expectRename("user.ts User.name title", {
    ...USER,
    "a.ts": `import type { User } from "./user"; ${component(`templateUrl: "a.html"`, "all: User[] = [];")}`,
    "a.html": `<td *cellDef="let row">{{ row.name }}</td>\n<lib-list (pick)="$event.name" />`,
    "b.ts": component("template: `<ng-template let-pet>{{ pet.name }}</ng-template>`", "", "B"),
  });
  expect(notices).toEqual([
    "name is read from a value whose type is not known, so it is not renamed at a.html:1:31, a.html:2:26. Check by hand.",
  ]);
});

describe("an input or an output", () => {
  const box = (body: string, more = "") =>
    component(`selector: "x-box", template: ""${more}`, body, "Box");
  const parent = (template: string) => component(`template: \`${template}\``, "tall: any;");

  test.each([
    ["@Input() § = 1; ngOnChanges(changes: SimpleChanges) { changes['§']; }", ""],
    ["§ = input.required<number>();", ""],
    ["§ = 1;", `, inputs: ["§"]`],
  ])("follows into parents: %s%s", (body, more) =>
    expectQuietRename("box.ts Box.tall high", {
      "box.ts": box(body, more),
      "a.ts": parent(
        `<x-box §="1" /><x-box *ngIf="tall" [§]="tall" [attr.tall]="1" /><x-other [tall]="1" />`,
      ),
    }),
  );

  test("follows as a model, with its event", () =>
    expectQuietRename("box.ts Box.tall high", {
      "box.ts": box("§ = model(1);"),
      "a.ts": parent(`<x-box [(§)]="tall" /><x-box (§Change)="tall = $event" />`),
    }));

  test("follows through a base class and a host directive", () =>
    expectQuietRename("base.ts Base.tall high", {
      "base.ts": `${CORE}@Directive() export class Base { @Output() § = new EventEmitter(); }`,
      "sub.ts": `${CORE}import { Base } from "./base"; @Directive({ selector: "[sub]" }) export class Sub extends Base {}`,
      "box.ts": `import { Base } from "./base"; ${box("", `, hostDirectives: [{ directive: Base, outputs: ["§"] }]`)}`,
      "a.ts": parent(`<i sub (§)="1"></i><x-box (§)="1" />`),
    }));

  test("keeps its alias", () =>
    expectQuietRename("box.ts Box.tall high", {
      "box.ts": box(`@Input("tall") § = 1;`),
      "a.ts": parent(`<x-box [tall]="1" />`),
    }));

  test("follows as a key of a structural directive", () =>
    expectQuietRename("if.ts If.appIfElse appIfOtherwise", {
      "if.ts": `${CORE}@Directive({ selector: "[appIf]" }) export class If { @Input() appIf: any; @Input() §: any; }`,
      "a.ts": parent(`<i *appIf="tall; «else|otherwise» tall"></i>`),
    }));

  test.each([
    [
      "is its directive's selector",
      `${CORE}@Directive({ selector: "[tall]" }) export class Box { @Input() tall = 1; }`,
      `<i [tall]="1"></i>`,
      "this tall would come to mean no input",
    ],
    [
      "is half of a two-way binding",
      box("@Input() tall = 1; @Output() tallChange = new EventEmitter();"),
      `<x-box [(tall)]="tall" />`,
      "this tallChange would come to mean no output",
    ],
    ["would take over an attribute", box("@Input() tall = 1;"), `<x-box high="1" />`, "high"],
  ])("is refused if it %s", async (_why, directive, template, detail) => {
    const details = await refusalOf("box.ts Box.tall high", {
      "box.ts": directive,
      "a.ts": parent(template),
    });
    expect(details).toEqual([expect.stringMatching(new RegExp(`^a\\.ts:2:\\d+: .*${detail}`))]);
  });

  test("is named where a string or an ambiguous selector may mean it", async () => {
    const notices = await expectRename("box.ts Box.tall high", {
      "box.ts": box("@Input() § = 1;"),
      "stub.ts": component(
        `selector: "x-box", template: ""`,
        `@Input() tall = 1; a = ref.setInput("tall", 1);`,
        "Stub",
      ),
      "a.ts": parent(`<x-box [tall]="1" />`),
      "a.spec.ts": `ref.setInput("tall", 1);`,
    });
    expect(notices).toEqual([
      "tall is in a template that was not read (several directives have that selector), so it is not renamed at a.ts:2:33. Check by hand.",
      "tall may be named by this string, so it is not renamed at a.spec.ts:1:15. Check by hand.",
    ]);
  });
});
