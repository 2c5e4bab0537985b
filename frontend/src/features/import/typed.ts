import { useState } from "react";
import type { FileRole } from "./api";

type Texts = Partial<Record<FileRole, string>>;

interface Stored {
  format: 1;
  texts: Texts;
  read: Texts;
}

const NOTHING: Stored = { format: 1, texts: {}, read: {} };

function load(key: string): Stored {
  try {
    const stored = JSON.parse(sessionStorage.getItem(key) ?? "") as Stored;
    return stored.format === 1 ? stored : NOTHING;
  } catch {
    return NOTHING;
  }
}

/** What has been typed or pasted, and how much of it the server has read. It outlives a reload. */
export function useTyped(scope: string) {
  const key = `robustpop.import.${scope}`;
  const [stored, setStored] = useState(() => load(key));

  function update(change: (stored: Stored) => Stored) {
    setStored((current) => {
      const next = change(current);
      try {
        sessionStorage.setItem(key, JSON.stringify(next));
      } catch {
        sessionStorage.removeItem(key); // Too long to keep: it stays on the page all the same.
      }
      return next;
    });
  }

  return {
    texts: stored.texts,
    type: (role: FileRole, text: string) => update((s) => ({ ...s, texts: { ...s.texts, [role]: text } })),
    markRead: (texts: Texts) => update((s) => ({ ...s, read: { ...s.read, ...texts } })),
    isUnread: (role: FileRole) =>
      Boolean(stored.texts[role]?.trim()) && stored.texts[role] !== stored.read[role],
    clear: () => sessionStorage.removeItem(key),
  };
}

export type Typed = ReturnType<typeof useTyped>;
