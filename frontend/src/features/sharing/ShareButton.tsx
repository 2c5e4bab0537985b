import { Eye, EyeOff, Link2, Share2 } from "lucide-react";
import { useState } from "react";
import { api, useAction, useApi, type Link, type Paged } from "@/api";
import {
  Badge,
  Button,
  Checkbox,
  Choices,
  CopyButton,
  Dialog,
  ErrorNotice,
  Field,
  Loaded,
  Notice,
  Time,
} from "@/components";
import "./sharing.css";

const DAY = 86_400_000;
const LIFETIMES = new Map([
  [1, "After a day"],
  [7, "After a week"],
  [30, "After 30 days"],
  [365, "After a year"],
  [0, "Never"],
]);

export function ShareButton({ runId }: { runId: string }) {
  const [open, setOpen] = useState(false);
  const path = `runs/${runId}/links/`;
  return (
    <>
      <Button icon={Share2} onClick={() => setOpen(true)}>
        Share
      </Button>
      <Dialog wide open={open} title="Share this result" onClose={() => setOpen(false)}>
        <p className="muted">
          Anyone with the link can read this one result, with its votes, pictures and everyone’s lists. They
          need no account, and see no comments, no extra columns and nothing else of your team’s.
        </p>
        <NewLink path={path} />
        <Links path={path} />
      </Dialog>
    </>
  );
}

function NewLink({ path }: { path: string }) {
  const [names, setNames] = useState<"hide" | "show">("hide");
  const [hidePlaces, setHidePlaces] = useState(false);
  const [days, setDays] = useState(30);
  const [note, setNote] = useState("");
  const create = useAction(
    () =>
      api.post(path, {
        hide_names: names === "hide",
        hide_places: names === "hide" && hidePlaces,
        expires_at: days ? new Date(Date.now() + days * DAY).toISOString() : null,
        note,
      }),
    { refreshes: [path], onSuccess: () => setNote("") },
  );
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        create.mutate();
      }}
    >
      <Choices
        legend="People’s names"
        value={names}
        onChange={setNames}
        options={[
          {
            value: "hide",
            label: "Hide names",
            hint: "People and supervisors become numbers, and the title and version names are withheld. Someone who knows a person’s list may still recognise it.",
          },
          { value: "show", label: "Show names", hint: "Readers see who asked for what, and who got it." },
        ]}
      />
      {names === "hide" && (
        <Checkbox
          label="Hide the places’ names too"
          hint="For places that are people, such as mentors. A place that mentions someone in this instance or your team is hidden either way."
          checked={hidePlaces}
          onChange={setHidePlaces}
        />
      )}
      <div className="sharing-options">
        <Field label="Note for your team">
          <input
            maxLength={200}
            placeholder="Who it is for"
            value={note}
            onChange={({ target }) => setNote(target.value)}
          />
        </Field>
        <Field label="Expires">
          <select value={days} onChange={({ target }) => setDays(Number(target.value))}>
            {[...LIFETIMES].map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </Field>
        <Button type="submit" variant="primary" icon={Link2} busy={create.isPending}>
          Create link
        </Button>
      </div>
      <ErrorNotice error={create.error} />
    </form>
  );
}

function Links({ path }: { path: string }) {
  const query = useApi<Paged<Link>>(path, { page_size: 1000 });
  const revoke = useAction((link: Link) => api.delete(`links/${link.id}/`), { refreshes: [path] });
  const warning = query.data?.results.find((link) => link.warning && !link.expired)?.warning;
  return (
    <section className="stack tight sharing-links" aria-live="polite">
      <h3>Links to this result</h3>
      <ErrorNotice error={revoke.error} />
      {warning && (
        <Notice tone="warn" title="Hidden names could be worked out">
          {warning}
        </Notice>
      )}
      <Loaded query={query}>
        {({ results }) =>
          results.length === 0 ? (
            <p className="muted">None. Only your team can see it.</p>
          ) : (
            <ul className="plain-list stack">
              {results.map((link) => (
                <li key={link.id} className="stack tight">
                  <About link={link} />
                  <div className="row">
                    <input
                      className="sharing-address"
                      readOnly
                      aria-label="Link address"
                      value={link.url}
                      onFocus={({ target }) => target.select()}
                    />
                    {!link.expired && <CopyButton text={link.url} />}
                    <Button disabled={revoke.isPending} onClick={() => revoke.mutate(link)}>
                      {link.expired ? "Remove" : "Revoke"}
                    </Button>
                  </div>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </section>
  );
}

function About({ link }: { link: Link }) {
  const hidden = link.hide_places ? "Names and places hidden" : "Names hidden";
  return (
    <div className="row small">
      <Badge tone={link.hide_names ? "info" : "warn"} icon={link.hide_names ? EyeOff : Eye}>
        {link.hide_names ? hidden : "Names shown"}
      </Badge>
      {link.note && <strong>{link.note}</strong>}
      <span className="muted">
        Made by {link.author}, <Time value={link.created_at} /> ·{" "}
        {link.expires_at ? (
          <>
            {link.expired ? "expired" : "expires"} <Time value={link.expires_at} />
          </>
        ) : (
          "never expires"
        )}
      </span>
    </div>
  );
}
