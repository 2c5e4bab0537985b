/** Controls that the panels for a person and a place share. */
import { Ban, Pin, Plus, Trash2, Undo2 } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { api, useAction, type Paged } from "@/api";
import { Badge, Button, Empty, Field, FormDialog, IconButton, Loaded, Name, NameSearch } from "@/components";
import { useParam } from "@/lib";
import { hasPair, withBan, withoutRule, withPin } from "../instance/Rules";
import { addedNames, findEdit, withEdit, withoutEdit, withoutName, type Edit, type Side } from "./draft";
import { namesOf, NOUNS, useRow, type Editing, type Rows } from "./editing";

interface ChooserProps<S extends Side> {
  editing: Editing;
  side: S;
  children: (row: Rows[S]) => ReactNode;
}

/** Picks a name, the first by default, or adds one, and hands its row to the child. */
export function Chooser<S extends "agent" | "job">({ editing, side, children }: ChooserProps<S>) {
  const noun = NOUNS[side];
  const [name, setName] = useParam(noun);
  function add(name: string) {
    editing.change(withEdit(editing.draft, nameEdit("add", side, name)));
    setName(name);
  }
  return (
    <>
      <div className="row no-print">
        <NameSearch {...namesOf(editing, side)} label={`Find a ${noun} to edit`} onSelect={setName} />
        <NewName editing={editing} side={side} onAdd={add} />
      </div>
      <Loaded query={useRow(editing, side, name)}>
        {({ results: [row] }) =>
          row ? (
            <Subject key={row.name} editing={editing} side={side} name={row.name}>
              {children(row)}
            </Subject>
          ) : (
            <Empty
              title={name ? `“${name}” is not in this version` : `This version has no ${noun} to edit`}
            />
          )
        }
      </Loaded>
    </>
  );
}

function nameEdit(verb: "add" | "remove", side: "agent" | "job", name: string): Edit {
  return side === "agent" ? { op: `${verb}_agent`, agent: name } : { op: `${verb}_job`, job: name };
}

interface SubjectProps {
  editing: Editing;
  side: "agent" | "job";
  name: string;
  children: ReactNode;
}

/** The heading of a person or place, with its removal. What is removed cannot be edited. */
function Subject({ editing: { draft, rules, change }, side, name, children }: SubjectProps) {
  const noun = NOUNS[side];
  const [, setName] = useParam(noun);
  const addition = findEdit(draft, `add_${side}`, name);
  const removal = findEdit(draft, `remove_${side}`, name);
  function remove() {
    if (addition) {
      setName(null);
      return change(withoutEdit(draft, addition));
    }
    const kept = withoutName(rules, side, name);
    const affected = kept.pins.length + kept.bans.length < rules.pins.length + rules.bans.length;
    change(withEdit(affected ? { ...draft, rules: kept } : draft, nameEdit("remove", side, name)));
  }
  return (
    <>
      <div className="row between">
        <div className="grow">
          <p className="eyebrow">{noun}</p>
          <h2>
            <Name>{name}</Name> {addition && <Badge tone="info">New</Badge>}
            {removal && <Badge tone="warn">Removed</Badge>}
          </h2>
        </div>
        <Button
          size="small"
          variant="quiet"
          icon={removal ? Undo2 : Trash2}
          onClick={removal ? () => change(withoutEdit(draft, removal)) : remove}
        >
          {removal ? "Put back" : `Remove this ${noun}`}
        </Button>
      </div>
      {removal ? (
        <p className="muted">The new version leaves this {noun} out, and out of every list.</p>
      ) : (
        children
      )}
    </>
  );
}

/** A button that asks for a name which the side does not have yet. */
export function NewName({
  editing,
  side,
  onAdd,
}: {
  editing: Editing;
  side: Side;
  onAdd: (name: string) => void;
}) {
  const noun = NOUNS[side];
  const [typed, setTyped] = useState<string | null>(null);
  const add = useAction(async (name: string) => {
    const { count } = await api.get<Paged<unknown>>(namesOf(editing, side).url, { name, page_size: 1 });
    if (count || addedNames(editing.draft, side).includes(name))
      throw new Error(`There is already a ${noun} called “${name}”.`);
    onAdd(name);
    setTyped(null);
  });
  return (
    <>
      <Button
        icon={Plus}
        onClick={() => {
          add.reset();
          setTyped("");
        }}
      >
        New {noun}
      </Button>
      {typed !== null && (
        <FormDialog
          title={`New ${noun}`}
          submitLabel="Add"
          onSubmit={() => add.mutate(typed.trim())}
          onClose={() => setTyped(null)}
          busy={add.isPending}
          error={add.error}
        >
          <Field label="Name">
            <input
              required
              pattern=".*\S.*"
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
            />
          </Field>
        </FormDialog>
      )}
    </>
  );
}

export function RuleButtons({
  agent,
  job,
  about,
  draft,
  rules,
  change,
}: Editing & { agent: string; job: string; about: string }) {
  const [pinned, banned] = [hasPair(rules.pins, agent, job), hasPair(rules.bans, agent, job)];
  const set = (rule: typeof withBan) => change({ ...draft, rules: rule(rules, agent, job) });
  return (
    <>
      <IconButton
        icon={Pin}
        label={`Pin ${about}`}
        aria-pressed={pinned}
        onClick={() => set(pinned ? withoutRule : withPin)}
      />
      <IconButton
        icon={Ban}
        label={`Ban ${about}`}
        aria-pressed={banned}
        onClick={() => set(banned ? withoutRule : withBan)}
      />
    </>
  );
}

interface CountProps {
  label: string;
  hint?: ReactNode;
  value: number;
  min?: number;
  max?: number;
  onChange: (value: number) => void;
}

/** Passes on only whole numbers within its bounds, and lets the box be empty while one is typed. */
export function CountField({ label, hint, value, min = 0, max, onChange }: CountProps) {
  const [text, setText] = useState(String(value));
  useEffect(() => setText(String(value)), [value]);
  const allowed = (typed: string) =>
    /^\d{1,15}$/.test(typed) && Number(typed) >= min && Number(typed) <= (max ?? Infinity);
  const range = max === undefined ? `${min} or more` : `from ${min} to ${max}`;
  return (
    <Field label={label} hint={hint} error={text && !allowed(text) && `Enter a whole number, ${range}.`}>
      <input
        className="editor-number"
        type="number"
        min={min}
        max={max}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          if (allowed(target.value) && Number(target.value) !== value) onChange(Number(target.value));
        }}
        onBlur={() => setText(String(value))}
      />
    </Field>
  );
}

/** Rules stay folded away until one is in use, and do not fold while they are being cleared. */
export function Folded({ title, inUse, children }: { title: string; inUse: boolean; children: ReactNode }) {
  const [open] = useState(inUse);
  return (
    <details open={open}>
      <summary>{title}</summary>
      <div className="stack">{children}</div>
    </details>
  );
}
