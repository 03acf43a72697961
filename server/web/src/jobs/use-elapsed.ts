import { useEffect, useRef, useState } from "preact/hooks";

const tickMilliseconds = 250;

/**
 * The whole seconds that a run has taken, counted on from the last report while `ticking`. It needs no agreement
 * between the server's clock and the browser's, and a report that arrives late does not turn it back.
 */
export function useElapsed(reported: number, ticking: boolean): number {
  const began = useRef(Infinity);
  const [counted, setCounted] = useState(0);
  useEffect(() => {
    const now = (): number => performance.now() / 1000;
    began.current = Math.min(began.current, now() - reported);
    if (!ticking) return;
    const count = (): void => setCounted(Math.floor(now() - began.current));
    const timer = setInterval(count, tickMilliseconds);
    count();
    return () => clearInterval(timer);
  }, [reported, ticking]);
  return Math.max(counted, Math.floor(reported));
}
