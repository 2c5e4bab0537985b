/** What the editor's panels share: the draft on its base version, and the rows that they read from both. */
import {
  useApi,
  type HeldPair,
  type Paged,
  type Rules,
  type Run,
  type Version,
  type VersionAgent,
  type VersionGroup,
  type VersionJob,
} from "@/api";
import { addedNames, withEdit, withoutEdit, type Draft, type Edit, type Side } from "./draft";

export interface Editing {
  base: Version;
  /** The run whose allocation is tested. */
  run?: Run;
  draft: Draft;
  rules: Rules;
  change: (draft: Draft) => void;
}

export interface Rows {
  agent: Required<VersionAgent>;
  job: Required<VersionJob>;
  group: VersionGroup;
}

export const NOUNS = { agent: "person", job: "place", group: "group" } as const;

/** An edit that restores the base version's value is no edit. */
export function edited(draft: Draft, edit: Edit, asInBase: boolean): Draft {
  return (asInBase ? withoutEdit : withEdit)(draft, edit);
}

export function apply({ draft, change }: Editing, edit: Edit, asInBase: boolean) {
  change(edited(draft, edit, asInBase));
}

/** Minimums and priority exist only where places do not rank people. */
export function placesRank({ base, run }: Editing): boolean {
  return base.model === "two-sided" || run?.model === "two-sided";
}

/** For NameSearch: the names on one side, with those that the draft adds. */
export function namesOf({ base, draft }: Editing, side: Side) {
  return { url: `versions/${base.id}/${side}s/`, unsaved: addedNames(draft, side).map((name) => ({ name })) };
}

/** What the server gives a name that has just been added. Its rules are also those of a version that has none. */
function newRows(name: string, base: Version): Rows {
  const ranking = base.has_rankings ? [] : null;
  return {
    agent: { name, preferences: [], weight: 1, assigned: null },
    job: {
      name,
      capacity: 1,
      minimum: 0,
      may_close: false,
      group: null,
      group_capacity: null,
      group_minimum: null,
      listed_by: 0,
      first_choices: 0,
      ranking,
    },
    group: { name, capacity: 1, minimum: 0, job_count: 0, ranking: base.model === "two-sided" ? [] : null },
  };
}

/** A name's row before the draft's edits; the first row if the name is empty. */
export function useRow<S extends Side>(editing: Editing, side: S, name: string) {
  const isNew = addedNames(editing.draft, side).includes(name);
  const blank = newRows(name, editing.base)[side];
  const params = isNew ? { name, side, base: editing.base.id } : { name, page_size: 1 };
  return useApi<Paged<Rows[S]>>(isNew ? null : namesOf(editing, side).url, params, {
    staleTime: Infinity,
    initialData: isNew ? { count: 1, results: [blank] } : undefined,
    select: ({ count, results }) => ({ count, results: results.map((row) => ({ ...blank, ...row })) }),
  });
}

export function useHeld(run: Run | undefined, by: { agent: string } | { job: string }) {
  const path = run ? `runs/${run.id}/pairs/` : null;
  return useApi<Paged<HeldPair>>(path, { ...by, page_size: 1000 }, { staleTime: Infinity }).data;
}
