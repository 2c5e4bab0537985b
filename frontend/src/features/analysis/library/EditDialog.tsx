import { keepPreviousData } from "@tanstack/react-query";
import { useState } from "react";
import { useApi, type Assignment, type MatchingEntry, type Standing } from "@/api";
import { Button, DataTable, ErrorNotice, Field, FormDialog, Name, type Column } from "@/components";
import { ordinal, plural, truncate } from "@/lib";
import { SETTLED } from "../api";
import { NameOr } from "../parts";
import { EntrySelect } from "../votes/EntrySelect";
import { CellBadge } from "./CellBadge";
import { useSaveAllocation, type SavingProps } from "./saving";

interface SelectProps {
  row: Assignment;
  job: string | null;
  onChange: (job: string | null) => void;
}

/** Options are told apart by position, since a name may be any text. */
function PlaceSelect({ row, job, onChange }: SelectProps) {
  const options: { job: string | null; text: string }[] = row.list.flatMap((tie, index) =>
    [tie].flat().map((name) => ({ job: name, text: `${ordinal(index + 1)}: ${truncate(name, 60)}` })),
  );
  options.push({ job: null, text: "No place" });
  if (!options.some((option) => option.job === row.job))
    options.push({ job: row.job, text: `Not listed: ${row.job}` });
  return (
    <select
      aria-label={`Place of ${row.name}`}
      value={options.findIndex((option) => option.job === job)}
      onChange={({ target }) => onChange(options[+target.value].job)}
    >
      {options.map(({ text }, index) => (
        <option key={index} value={index}>
          {text}
        </option>
      ))}
    </select>
  );
}

type Props = SavingProps & { entries: MatchingEntry[]; start: string; versionNames: string[] };

/** Move people in a copy of any allocation, and see at once how the copy would stand. */
export function EditDialog({ scope, entries, start, versionNames, onClose, onSaved }: Props) {
  const [base, setBase] = useState(start);
  const [name, setName] = useState("Edited by hand");
  const [changes, setChanges] = useState(new Map<string, string | null>());
  const draft = { base, pairs: [...changes] };
  const check = useApi<Standing>(`${scope.path}matchings/check/`, scope.params, {
    ...SETTLED,
    body: draft,
    placeholderData: keepPreviousData,
  });
  const save = useSaveAllocation(scope, onSaved);
  const problems = [...new Set(check.data?.versions.flatMap((cell) => cell.problems))];

  function move(row: Assignment, job: string | null) {
    const next = new Map(changes);
    if (job === row.job) next.delete(row.name);
    else next.set(row.name, job);
    setChanges(next);
  }
  const columns: Column<Assignment>[] = [
    { key: "name", header: "Person", sortable: true, cell: (row) => <Name>{row.name}</Name> },
    {
      key: "job",
      header: "Had",
      sortable: true,
      wideOnly: true,
      cell: (row) => <NameOr name={row.job} otherwise="no place" />,
    },
    {
      key: "gets",
      header: "Gets",
      cell: (row) => (
        <PlaceSelect
          row={row}
          job={changes.has(row.name) ? (changes.get(row.name) ?? null) : row.job}
          onChange={(job) => move(row, job)}
        />
      ),
    },
  ];
  return (
    <FormDialog
      wide
      title="Edit an allocation by hand"
      submitLabel="Save as a new allocation"
      busy={save.isPending}
      error={save.error}
      onClose={onClose}
      onSubmit={() => save.mutate({ ...draft, name })}
    >
      <div className="grid">
        <Field label="Start from">
          <EntrySelect entries={entries} value={base} onPick={setBase} />
        </Field>
        <Field label="Name">
          <input required maxLength={200} value={name} onChange={({ target }) => setName(target.value)} />
        </Field>
      </div>
      {/* Enter in the search box must not save. */}
      <div
        className="analysis-editing"
        onKeyDown={(event) =>
          event.key === "Enter" && event.target instanceof HTMLInputElement && event.preventDefault()
        }
      >
        <DataTable<Assignment>
          label="People and their places"
          url={`${scope.path}matchings/rows/`}
          params={{ ...scope.params, matching: base }}
          search="Search people and places"
          pageSize={5}
          columns={columns}
          rowKey={(row) => row.name}
          rowClass={(row) => (changes.has(row.name) ? "selected" : undefined)}
          toolbar={
            changes.size > 0 && (
              <Button size="small" variant="quiet" onClick={() => setChanges(new Map())}>
                Undo {plural(changes.size, "change")}
              </Button>
            )
          }
        />
      </div>
      <div className="stack tight analysis-draft" role="status" aria-busy={check.isFetching}>
        <div className="row">
          {check.data?.versions.map((cell, index) => (
            <span className="analysis-ballot small" key={index}>
              <Name>{versionNames[index]}</Name> <CellBadge cell={cell} />
            </span>
          )) ?? <span className="muted small">Checking…</span>}
        </div>
        {problems.length > 0 && (
          <p className="small">
            {problems.slice(0, 3).join("; ")}
            {problems.length > 3 ? "; and more." : "."}
          </p>
        )}
      </div>
      <ErrorNotice error={check.error} />
    </FormDialog>
  );
}
