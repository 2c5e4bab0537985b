import { useEffect, useState } from "react";

/** The whole seconds since `moment`, which is in milliseconds as `Date.now()` gives it. It keeps ticking. */
export function useSecondsSince(moment: number): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 500);
    return () => clearInterval(timer);
  }, []);
  return Math.max(0, Math.floor((now - moment) / 1000));
}
