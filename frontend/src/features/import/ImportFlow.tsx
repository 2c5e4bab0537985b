import { useEffect, useRef, useState } from "react";
import { ApiError, useSession } from "@/api";
import { ErrorNotice, Loading, Notice } from "@/components";
import { isBusy, PASTED, ROLES, useUpload, type Change, type FileRole, type Options } from "./api";
import { ColumnsCard } from "./ColumnsCard";
import { Outcome } from "./Outcome";
import { PreviewCard } from "./PreviewCard";
import { QuestionsCard } from "./QuestionsCard";
import { RepairsCard } from "./RepairsCard";
import { withoutFiles } from "./roles";
import { SaveCard, type Target } from "./SaveCard";
import { SlotsCard } from "./SlotsCard";
import { Sources } from "./Sources";
import { useTyped } from "./typed";
import "./import.css";

/** From files to a saved instance, or with `target` to a new version of one. */
export function ImportFlow({ target, team }: { target?: Target; team?: string }) {
  const { query, upload, change } = useUpload({ instance: target?.instance, team });
  const typed = useTyped(`${useSession().data?.user?.id}.${target?.instance ?? "new"}`);
  // Capacities and rankings that came before the choices wait here.
  const [waiting, setWaiting] = useState<NonNullable<Change["files"]>>({});
  const outcome = useRef<HTMLDivElement>(null);
  const busy = change.isPending || isBusy(upload);
  const report = upload?.report;
  const ready = upload?.state === "ready";
  const files = upload
    ? upload.files
    : ROLES.flatMap((role) => (waiting[role] ?? []).map(({ name, size }) => ({ role, name, size })));

  const id = upload?.id;
  useEffect(() => {
    if (id) outcome.current?.scrollIntoView({ block: "nearest" });
  }, [id]);

  function send(given: NonNullable<Change["files"]>, onSuccess?: () => void) {
    if (!upload && !given.preferences && !change.isPending) {
      setWaiting({ ...waiting, ...given });
      onSuccess?.();
      return;
    }
    // Answers about one file say nothing of another, but corrected text is still the same text.
    const sameText =
      files.some(({ name }) => name === PASTED.preferences) &&
      given.preferences?.[0].name === PASTED.preferences;
    const replaced = files
      .filter(({ role }) => role !== "preferences" && given[role])
      .map(({ name }) => name);
    const kept = upload && replaced.length ? withoutFiles(upload.options, replaced) : undefined;
    const options = given.preferences && !sameText ? {} : kept;
    change.mutate({ files: upload ? given : { ...waiting, ...given }, options }, { onSuccess });
  }

  function setOptions(changes: Options) {
    change.mutate({ options: { ...upload?.options, ...changes } });
  }

  function showLine(role: FileRole, line: number) {
    const area = document.querySelector<HTMLTextAreaElement>(`textarea[name=${role}]`);
    if (!area) return;
    const lines = area.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((total, text) => total + text.length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    area.scrollTop = ((line - 3) * area.scrollHeight) / lines.length;
  }

  const expired = query.error instanceof ApiError && query.error.status === 404;
  if (query.isLoading) return <Loading />;
  return (
    <div className="stack loose">
      {expired && <Notice title="That upload is gone">Unsaved uploads are cleared after a few days.</Notice>}
      <Sources
        files={files}
        typed={typed}
        busy={change.isPending}
        isVersion={Boolean(target)}
        onFiles={send}
      />
      <div className="stack import-outcome" ref={outcome}>
        <ErrorNotice error={change.error ?? (expired ? null : query.error)} />
        {upload && <Outcome upload={upload} typed={typed.texts} onLine={showLine} />}
      </div>
      {upload && report && (
        <div className={report.summary ? "with-aside" : undefined}>
          <div className="stack loose">
            {upload.options.time_slots && (
              <SlotsCard
                slots={report.slots ?? []}
                disabled={busy}
                onUndo={() => setOptions({ time_slots: undefined })}
              />
            )}
            <QuestionsCard questions={report.questions} disabled={busy} onAnswer={setOptions} />
            {ready && (
              <RepairsCard
                url={`uploads/${upload.id}/repairs/`}
                revision={upload.revision}
                counts={report.repairs}
                manyFiles={upload.files.length > 1}
                onSame={(pair) =>
                  setOptions({ same_job: [...((upload.options.same_job as string[][]) ?? []), pair] })
                }
              />
            )}
            {ready && report.summary && (
              <PreviewCard upload={upload} summary={report.summary} disabled={busy} onOptions={setOptions} />
            )}
            <ColumnsCard
              table={report.table}
              sideTables={report.side_tables ?? []}
              options={upload.options}
              disabled={busy}
              onOptions={setOptions}
              onReset={() => change.mutate({ options: {} })}
            />
          </div>
          {report.summary && (
            <SaveCard
              upload={upload}
              summary={report.summary}
              target={target}
              blocked={busy || !ready}
              unread={ROLES.some((role) => typed.isUnread(role))}
              onModel={(model) => setOptions({ model })}
              onSaved={typed.clear}
            />
          )}
        </div>
      )}
    </div>
  );
}
