import { Link2, ListOrdered, Pencil, Plus } from "lucide-react";
import { useState } from "react";
import type { Participant } from "@/api";
import {
  Badge,
  Button,
  Card,
  DataTable,
  Empty,
  IconButton,
  Name,
  PreferenceList,
  Time,
  type Column,
} from "@/components";
import { joinNames, useParam } from "@/lib";
import { AddDialog } from "./AddDialog";
import { canEdit, paceOf, type PollProps, type Side } from "./api";
import { MailStatus } from "./LinksCard";
import { LinkDialog, OnBehalfDialog, ParticipantDialog } from "./PeopleDialogs";

const FILTERS = {
  all: "Everyone",
  waiting: "Not answered",
  answered: "Answered",
  affected: "Lost a place from their list",
  failed: "Mail failed",
};
const DIALOGS = { list: OnBehalfDialog, link: LinkDialog, details: ParticipantDialog };

export function PeopleTab({ poll, side }: PollProps & { side: Side }) {
  const [show, setShow] = useParam("show", "all");
  const [adding, setAdding] = useState(false);
  const [open, setOpen] = useState<{ dialog: keyof typeof DIALOGS; row: Participant } | null>(null);
  const title = side === "person" ? "People" : "Supervisors";
  const answers = side === "person" || poll.model === "two-sided";
  const Open = open && DIALOGS[open.dialog];

  const columns: (Column<Participant> | false)[] = [
    { key: "name", header: "Name", sortable: true, cell: (row) => <About row={row} /> },
    answers && { key: "answered_at", header: "Answer", sortable: true, cell: (row) => <Status row={row} /> },
    answers && {
      key: "list",
      header: "List",
      wideOnly: true,
      cell: (row) => <PreferenceList list={row.list} limit={4} empty="" />,
    },
    canEdit(poll) && {
      key: "actions",
      header: <span className="visually-hidden">Actions</span>,
      cell: (row) => (
        <div className="poll-actions no-print">
          {answers && (
            <IconButton
              icon={ListOrdered}
              label={`Enter a list for ${row.name}`}
              onClick={() => setOpen({ dialog: "list", row })}
            />
          )}
          {answers && (
            <IconButton
              icon={Link2}
              label={`Link of ${row.name}`}
              onClick={() => setOpen({ dialog: "link", row })}
            />
          )}
          <IconButton
            icon={Pencil}
            label={`Change ${row.name}`}
            onClick={() => setOpen({ dialog: "details", row })}
          />
        </div>
      ),
    },
  ];
  return (
    <>
      <MailStatus poll={poll} />
      <Card
        title={title}
        actions={
          canEdit(poll) &&
          side === "person" && (
            <Button icon={Plus} onClick={() => setAdding(true)}>
              Add people
            </Button>
          )
        }
      >
        <DataTable<Participant>
          label={title}
          url={`polls/${poll.id}/people/`}
          params={{ side, show }}
          query={{ refetchInterval: paceOf(poll), refetchOnWindowFocus: true }}
          search={`Search ${title.toLowerCase()}`}
          urlKey=""
          rowKey={(row) => row.id}
          columns={columns.filter((column) => column !== false)}
          empty={<Empty title="Nobody" />}
          toolbar={
            answers && (
              <select aria-label="Show" value={show} onChange={({ target }) => setShow(target.value)}>
                {Object.entries(FILTERS).map(([value, label]) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            )
          }
        />
        {adding && <AddDialog poll={poll} kind="people" onClose={() => setAdding(false)} />}
        {Open && <Open poll={poll} row={open.row} onClose={() => setOpen(null)} />}
      </Card>
    </>
  );
}

function About({ row }: { row: Participant }) {
  const facts = [
    row.email,
    row.priority > 1 && `priority ${row.priority}`,
    row.excluded.length > 0 && `not ${row.excluded.join(", ")}`,
    row.absent.length > 0 && `away for ${row.absent.join(", ")}`,
    row.capacity !== null && `takes at most ${row.capacity}`,
    row.minimum > 0 && `needs ${row.minimum}`,
  ].filter(Boolean);
  return (
    <div className="poll-cell">
      <Name>{row.name}</Name>
      {facts.length > 0 && <span className="muted small">{facts.join(" · ")}</span>}
    </div>
  );
}

const SENT = { invitation: "Invited", reminder: "Reminded", result: "Result mailed" };

function Status({ row }: { row: Participant }) {
  const mail = row.mails.find(({ state }) => state === "failed") ?? row.mails.at(-1);
  return (
    <div className="poll-cell small">
      {row.answered_at ? (
        <Badge tone="good">{row.on_behalf ? "On their behalf" : "Answered"}</Badge>
      ) : (
        <Badge>Not yet</Badge>
      )}
      {row.lost.length > 0 && <span className="poll-over">Lost {joinNames(row.lost)}</span>}
      {mail?.state === "failed" && <span className="field-error">{mail.error}</span>}
      {mail?.state === "queued" && <span className="muted">Mail is on its way</span>}
      {mail?.state === "sent" && (
        <span className="muted">
          {SENT[mail.kind]} <Time value={mail.changed_at} />
        </span>
      )}
    </div>
  );
}
