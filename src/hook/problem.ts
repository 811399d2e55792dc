/** A reason why a commit would not run repomend. */
export interface Problem {
  readonly what: string;
  readonly hint: string;
}
