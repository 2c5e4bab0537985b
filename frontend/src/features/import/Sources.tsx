import { FileText, FileUp, ScanText, X } from "lucide-react";
import { useState, type DragEvent, type ReactNode } from "react";
import { Button, Card, Field, IconButton, Name, Notice } from "@/components";
import { formatSize, PASTED, ROLES, type Change, type FileRole } from "./api";
import type { Typed } from "./typed";

type Files = NonNullable<Change["files"]>;

interface Props {
  files: { role: FileRole; name: string; size: number }[];
  typed: Typed;
  busy: boolean;
  isVersion: boolean;
  onFiles: (files: Files, onSuccess?: () => void) => void;
}

const WORDS: Record<FileRole, { noun: string; example: string }> = {
  preferences: { noun: "choices", example: "Ada: Robot, (Bridge, Garden)\nBen: Robot, Bridge\nCy: Garden" },
  capacities: { noun: "capacities", example: "Robot: 2\nBridge: 1" },
  job_preferences: { noun: "rankings", example: "Robot: Ben, Ada\nBridge: Ada, Ben" },
};
const CAPACITIES = /capac|kapaz|seats|quota|\.dat$/i;

/** The three inputs, each as a file or as pasted text. */
export function Sources({ files, typed, busy, isVersion, onFiles }: Props) {
  const [tooMany, setTooMany] = useState(false);
  const started = files.some(({ role }) => role === "preferences");

  function choose(role: FileRole, chosen: File[]) {
    const several = role === "preferences" && chosen.length > 1;
    const capacities = several ? chosen.filter(({ name }) => CAPACITIES.test(name)) : [];
    const own = chosen.filter((file) => !capacities.includes(file));
    const unclear = role !== "capacities" && own.length !== 1;
    setTooMany(unclear);
    if (unclear) return;
    // The file takes the place of any text, which stays in its box.
    onFiles({ [role]: own, ...(capacities.length ? { capacities } : {}) }, () =>
      typed.markRead({ [role]: typed.texts[role] }),
    );
  }

  function read(pressed: FileRole) {
    const roles = ROLES.filter((role) => role === pressed || typed.isUnread(role));
    const texts = Object.fromEntries(roles.map((role) => [role, typed.texts[role] ?? ""]));
    const given = Object.fromEntries(roles.map((role) => [role, [new File([texts[role]], PASTED[role])]]));
    onFiles(given, () => typed.markRead(texts));
  }

  function input(role: FileRole) {
    const own = files.filter((file) => file.role === role);
    const { noun, example } = WORDS[role];
    const main = role === "preferences";
    const text = typed.texts[role] ?? "";
    const box = (
      <div className="stack tight">
        <Field
          label={main ? "Or paste them" : `The ${noun} as text`}
          hint={main && "Cells from a spreadsheet, or a line a person: best first, ties in brackets."}
        >
          <textarea
            name={role}
            className="mono import-text"
            rows={main ? 6 : 3}
            spellCheck={false}
            placeholder={example}
            value={text}
            onChange={(event) => typed.type(role, event.target.value)}
          />
        </Field>
        <div className="row">
          <Button
            variant={main && (!started || typed.isUnread(role)) ? "primary" : undefined}
            icon={ScanText}
            disabled={busy || !text.trim()}
            onClick={() => read(role)}
          >
            Read the {noun}
          </Button>
        </div>
      </div>
    );
    const folded = !main || (own.length > 0 && own[0].name !== PASTED[role]);
    return (
      <div className={main && !folded ? "grid" : "stack tight"}>
        <DropZone
          noun={noun}
          role={role}
          files={main && !folded ? [] : own}
          onChoose={(chosen) => choose(role, chosen)}
        >
          {!main && own.length > 0 && (
            <IconButton
              icon={X}
              label={`Remove the ${noun}`}
              disabled={busy}
              onClick={() => onFiles({ [role]: [] })}
            />
          )}
        </DropZone>
        {folded ? (
          <details
            className="import-paste"
            open={typed.isUnread(role) || own[0]?.name === PASTED[role] || undefined}
          >
            <summary>Paste the {noun} instead</summary>
            {box}
          </details>
        ) : (
          box
        )}
      </div>
    );
  }

  const kept = isVersion ? "Left out, those of the latest version are kept." : "";
  return (
    <Card
      title={isVersion ? "Upload a newer export" : "People’s choices"}
      description="A Google or Microsoft Forms export, any spreadsheet or CSV file, plain text, JSON, PrefLib, Glasgow or GraphMatching. No need to tidy it first."
    >
      {input("preferences")}
      {tooMany && (
        <Notice tone="warn" title="One file at a time here">
          Drop the people’s choices here, and the other files in their own boxes below.
        </Notice>
      )}
      {busy && (
        <p className="muted" role="status">
          Sending and reading…
        </p>
      )}
      <div className="grid import-further">
        <section className="stack tight">
          <h3>Capacities and supervisors</h3>
          <p className="muted small">Optional. {kept || "Without it, each place has one seat."}</p>
          {input("capacities")}
        </section>
        <section className="stack tight">
          <h3>The places’ own rankings</h3>
          <p className="muted small">Optional. {kept || "Only if the places rank people too."}</p>
          {input("job_preferences")}
        </section>
      </div>
    </Card>
  );
}

interface ZoneProps {
  noun: string;
  role: FileRole;
  files: Props["files"];
  onChoose: (files: File[]) => void;
  children?: ReactNode;
}

function DropZone({ noun, role, files, onChoose, children }: ZoneProps) {
  const [over, setOver] = useState(false);
  const large = role === "preferences" && files.length === 0;

  function drag(event: DragEvent, inside: boolean) {
    event.preventDefault();
    setOver(inside);
  }

  return (
    <div
      className={["import-zone", large && "large", over && "over", files.length > 0 && "filled"]
        .filter(Boolean)
        .join(" ")}
      onDragOver={(event) => drag(event, true)}
      onDragLeave={(event) => drag(event, false)}
      onDrop={(event) => {
        drag(event, false);
        if (event.dataTransfer.files.length) onChoose([...event.dataTransfer.files]);
      }}
    >
      <label>
        {files.length ? <FileText aria-hidden /> : <FileUp aria-hidden />}
        <span>
          {files.map(({ name, size }, index) => (
            <span className="import-file" key={index}>
              <strong>
                <Name>{name}</Name>
              </strong>{" "}
              <span className="muted small nowrap">{formatSize(size)}</span>
            </span>
          ))}
          <span className={files.length ? "muted small" : undefined}>
            {files.length ? "Drop another file to replace it, or " : "Drop a file here, or "}
            <span className="import-browse">choose one</span>
          </span>
        </span>
        <input
          type="file"
          className="visually-hidden"
          aria-label={`File of ${noun}`}
          multiple={role !== "job_preferences"}
          onChange={(event) => {
            if (event.target.files?.length) onChoose([...event.target.files]);
            event.target.value = "";
          }}
        />
      </label>
      {children}
    </div>
  );
}
