/** The large requests that this browser tab is waiting for, and the downloads that failed. `WaitTray` shows them. */
import { useSyncExternalStore } from "react";

export interface Wait {
  id: number;
  label: string;
  message: string;
  since: number;
  failed: boolean;
  /** Cancel the wait, or dismiss the failure. */
  end: () => void;
}

let waits: Wait[] = [];
let lastId = 0;
const listeners = new Set<() => void>();

function publish(next: Wait[]) {
  waits = next;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function useWaits(): Wait[] {
  return useSyncExternalStore(subscribe, () => waits);
}

function add(entry: Omit<Wait, "id" | "since">) {
  const id = ++lastId;
  publish([...waits, { ...entry, id, since: Date.now() }]);
  return {
    say: (message: string) => publish(waits.map((wait) => (wait.id === id ? { ...wait, message } : wait))),
    close: () => publish(waits.filter((wait) => wait.id !== id)),
  };
}

export function showWait(label: string, message: string) {
  let cancelling = false;
  let wake = () => {};
  function end() {
    cancelling = true;
    wake();
  }
  return {
    ...add({ label, message, failed: false, end }),
    /** Sleep for that long, or until the user cancels. */
    pause: (milliseconds: number) =>
      new Promise<void>((done) => {
        wake = done;
        setTimeout(done, cancelling ? 0 : milliseconds);
      }),
    /** Whether the user has pressed Cancel since this was last asked. */
    takeCancel() {
      const pressed = cancelling;
      cancelling = false;
      return pressed;
    },
  };
}

export function showFailure(label: string, message: string) {
  const { close } = add({ label, message, failed: true, end: () => close() });
}
