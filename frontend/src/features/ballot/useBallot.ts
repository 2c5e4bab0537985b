import { useEffect, useEffectEvent, useState } from "react";
import type { PollBallot, Ranking } from "@/api";
import { ApiError, request } from "@/api/client";
import { sameRanking, toRanking, toTiers } from "../editor/tiers";
import { readDraft, writeDraft } from "./drafts";

const PATIENCE_MS = 20_000;
const RETRY_MS = 5000;

function ask(method: string, token: string, body?: unknown): Promise<PollBallot> {
  return request<PollBallot>(method, `ballots/${token}/`, { body, signal: AbortSignal.timeout(PATIENCE_MS) });
}

/** Whether the server looked at the request and said no. Anything else is worth trying again. */
export function isRefusal(error: unknown): error is ApiError {
  return error instanceof ApiError && error.status >= 400 && error.status < 500;
}

/** The ballot as the server has it. It is read again whenever the page comes back into view. */
export function useBallot(token: string) {
  const [ballot, setBallot] = useState<PollBallot>();
  const [error, setError] = useState<unknown>();

  function accept(next: PollBallot) {
    // A slow read must not undo a save that overtook it.
    setBallot((known) => (known && known.revision > next.revision ? known : next));
    setError(undefined);
  }
  const reload = () => ask("GET", token).then(accept, setError);
  const reloadIfSeen = useEffectEvent(() => document.hidden || void reload());
  const load = useEffectEvent(reload);
  useEffect(() => {
    const listener = () => reloadIfSeen();
    void load();
    document.addEventListener("visibilitychange", listener);
    addEventListener("online", listener);
    return () => {
      document.removeEventListener("visibilitychange", listener);
      removeEventListener("online", listener);
    };
  }, []);
  return { ballot, error, accept, reload };
}

export type Source = ReturnType<typeof useBallot>;

/** The list on the screen, and its way to the server. */
export function useAnswer(token: string, ballot: PollBallot, { accept, reload }: Source) {
  const [draft, setDraft] = useState(() => readDraft(token));
  const [sending, setSending] = useState(false);
  const [failure, setFailure] = useState<{ error: unknown }>();

  const offered = new Set(ballot.options.map(({ name }) => name));
  const wanted = draft?.list ?? ballot.list;
  const list = toRanking(toTiers(wanted).map((tier) => tier.filter((name) => offered.has(name))));
  const unsaved = draft !== null && !sameRanking(list, ballot.list);
  const offline = failure !== undefined && !isRefusal(failure.error);

  async function save(revision = unsaved ? draft.revision : ballot.revision) {
    setSending(true);
    try {
      const saved = await ask("PUT", token, { list, revision });
      accept(saved);
      setFailure(undefined);
      // What was changed while the request was under way is still to be saved.
      setDraft((now) => (now && now !== draft ? { ...now, revision: saved.revision } : null));
    } catch (error) {
      setFailure({ error });
      if (isRefusal(error)) await reload();
    } finally {
      setSending(false);
    }
  }

  function change(next: Ranking | null) {
    setDraft(next && { list: next, revision: unsaved ? draft.revision : ballot.revision });
    if (!offline || !next) setFailure(undefined);
  }

  const retry = useEffectEvent(() => sending || void save());
  useEffect(() => {
    if (!offline) return;
    const listener = () => retry();
    const timer = setInterval(listener, RETRY_MS);
    addEventListener("online", listener);
    return () => {
      clearInterval(timer);
      removeEventListener("online", listener);
    };
  }, [offline]);

  useEffect(() => writeDraft(token, unsaved ? draft : null), [token, unsaved, draft]);

  const atRisk = unsaved && ballot.state === "open";
  useEffect(() => {
    if (!atRisk) return;
    const warn = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [atRisk]);

  return {
    list,
    /** Names in the draft that are no longer on offer. */
    dropped: wanted.flat().filter((name) => !offered.has(name)),
    unsaved,
    /** The saved list has changed since this draft began. */
    conflict: unsaved && !sending && draft.revision !== ballot.revision,
    sending,
    offline,
    refusal: isRefusal(failure?.error) && failure.error.code !== "stale" ? failure.error.message : null,
    change,
    save,
  };
}

export type Answer = ReturnType<typeof useAnswer>;
