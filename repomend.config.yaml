# yaml-language-server: $schema=./schema.json
exclude: [fixtures/**, package-lock.json]
rules:
  - id: no-focused-tests
    regex: '^\s*(it|describe)\.(only|skip|todo)\('
    include: [test/**]
    message: Every test runs
    examples:
      - { before: "it.only('x', f)" }
      - { before: "it.each(rows)('x', f)", after: "it.each(rows)('x', f)" }

  - id: node-prefix
    regex: '^(import .* from ")(fs|fs/promises|os|path|url|crypto|child_process)";$'
    replace: '$1node:$2";'
    include: [src/**, scripts/**, bench/**]
    examples:
      - { before: 'import { join } from "path";', after: 'import { join } from "node:path";' }

  - id: same-order-everywhere
    code: $A.localeCompare($$$B)
    include: [src/**]
    message: Use compareNames, so that output does not depend on the locale
    examples:
      - { before: "a.localeCompare(b)" }

  - id: library-never-exits
    code: process.exit($$$CODE)
    include: [src/**]
    exclude: [src/cli/**]
    message: Throw a RepomendError. Only the command line exits
    examples:
      - { before: "process.exit(1)" }

  - id: kebab-files
    move: "{src,test,bench,scripts}/**/*.{ts,js}"
    to: "{dir}/{stem|kebab}{ext}"
    examples:
      - { before: src/plan/makePlan.ts, after: src/plan/make-plan.ts }

  - id: no-grab-bags
    rename: '^(utils?|helpers?|manager)\.'
    message: Name a file for its one job
    examples:
      - { before: src/utils.ts }
