/** A draft is a few edits on a base version, so it is light however large the version. It lives in this browser. */
import { useEffect, useState } from "react";
import type { EditedVersionRequest, Pin, Rules } from "@/api";
import { toRanking, toTiers, without } from "./tiers";

export type Edit = EditedVersionRequest["edits"][number];
export type Side = "agent" | "job" | "group";

export interface Draft {
  /** At most one for each thing. */
  edits: Edit[];
  /** Null until they are changed; those of the run apply meanwhile. */
  rules: Rules | null;
}

interface History {
  past: Draft[];
  present: Draft;
  future: Draft[];
}

export const EMPTY: Draft = { edits: [], rules: null };
const FORMAT = 1;
const MOST_UNDOS = 100;

export function sideOf(edit: Edit): Side {
  return "agent" in edit ? "agent" : "job" in edit ? "job" : "group";
}

export function subjectOf(edit: Edit): string {
  return "agent" in edit ? edit.agent : "job" in edit ? edit.job : edit.group;
}

export function findEdit<Op extends Edit["op"]>({ edits }: Draft, op: Op, name: string) {
  return edits.find((edit): edit is Extract<Edit, { op: Op }> => edit.op === op && subjectOf(edit) === name);
}

/** The names that the draft adds to one side. */
export function addedNames({ edits }: Draft, side: Side): string[] {
  return edits.filter(({ op }) => op === `add_${side}`).map(subjectOf);
}

/** The server applies edits in order, so a name is added before any edit uses it, and removed after. */
function phase({ op }: Edit): number {
  return op.startsWith("add_") ? 0 : op === "set_group" ? 1 : op.startsWith("remove_") ? 3 : 2;
}

export function withEdit(draft: Draft, edit: Edit): Draft {
  const old = findEdit(draft, edit.op, subjectOf(edit));
  const edits = [...draft.edits.filter((other) => other !== old), edit];
  return { ...draft, edits: edits.sort((a, b) => phase(a) - phase(b)) };
}

/** Taking back an addition also takes the name out of everything else in the draft. */
export function withoutEdit(draft: Draft, edit: Edit): Draft {
  const [side, name] = [sideOf(edit), subjectOf(edit)];
  if (!edit.op.startsWith("add_")) {
    const old = findEdit(draft, edit.op, name);
    return { ...draft, edits: draft.edits.filter((other) => other !== old) };
  }
  const edits = draft.edits
    .filter((other) => Reflect.get(other, side) !== name)
    .map((other) => {
      const listed = other.op === "set_list" ? "job" : "agent";
      return "list" in other && listed === side
        ? { ...other, list: toRanking(without(toTiers(other.list), name)) }
        : other;
    });
  return { edits, rules: draft.rules && withoutName(draft.rules, side, name) };
}

/** The pins and bans that do not speak of this person or place. */
export function withoutName({ pins, bans }: Rules, side: Side, name: string): Rules {
  const other = ([agent, job]: Pin) => name !== { agent, job, group: null }[side];
  return { pins: pins.filter(other), bans: bans.filter(other) };
}

export function isEmpty({ edits, rules }: Draft): boolean {
  return edits.length === 0 && rules === null;
}

export function draftKey(user: string, version: string): string {
  return `robustpop.draft.${user}.${version}`;
}

export function readHistory(key: string): History {
  try {
    const stored = JSON.parse(localStorage.getItem(key) ?? "null") as (History & { format: number }) | null;
    if (stored?.format === FORMAT && [stored.past, stored.present.edits, stored.future].every(Array.isArray))
      return stored;
  } catch {
    // Storage is blocked, or holds something else: start afresh.
  }
  return { past: [], present: EMPTY, future: [] };
}

/** Whether the draft could be stored. If the undo steps do not fit, it is stored without them. */
function writeHistory(key: string, history: History): boolean {
  return [history, { ...history, past: [], future: [] }].some((kept) => {
    try {
      if (isEmpty(kept.present)) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify({ ...kept, format: FORMAT }));
      return true;
    } catch {
      return false;
    }
  });
}

/** Hand a draft over to another base version. */
export function storeDraft(key: string, draft: Draft) {
  writeHistory(key, { past: [], present: draft, future: [] });
}

export function useDraft(key: string) {
  const [history, setHistory] = useState(() => readHistory(key));
  const [stored, setStored] = useState(true);
  const { past, present, future } = history;

  // Follow another tab that edits the same draft, so that neither overwrites the other.
  useEffect(() => {
    const follow = (event: StorageEvent) => event.key === key && setHistory(readHistory(key));
    addEventListener("storage", follow);
    return () => removeEventListener("storage", follow);
  }, [key]);

  function go(next: History) {
    setHistory(next);
    setStored(writeHistory(key, next));
  }
  return {
    draft: present,
    stored,
    change: (draft: Draft) => go({ past: [...past, present].slice(-MOST_UNDOS), present: draft, future: [] }),
    undo: past.length
      ? () => go({ past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] })
      : undefined,
    redo: future.length
      ? () => go({ past: [...past, present], present: future[0], future: future.slice(1) })
      : undefined,
    forget: () => go({ past: [], present: EMPTY, future: [] }),
  };
}
