// Hooks for work that takes time and may fail.
import { useEffect, useState } from "preact/hooks";

export interface Loaded<T> {
  /** The latest answer. While `pending`, it is that of the load before. */
  value: T | undefined;
  error: Error | undefined;
  pending: boolean;
  retry: () => void;
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** Runs `load` whenever it changes, so give it through `useCallback`. A run that is overtaken is aborted. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>): Loaded<T> {
  const [attempt, setAttempt] = useState(0);
  const [state, setState] = useState<{ load?: unknown; attempt?: number; value?: T; error?: Error }>({});
  useEffect(() => {
    const abort = new AbortController();
    const settle = (outcome: { value?: T; error?: Error }): void => {
      if (!abort.signal.aborted) setState({ load, attempt, ...outcome });
    };
    load(abort.signal).then(
      (value) => settle({ value }),
      (thrown: unknown) => settle({ error: asError(thrown) }),
    );
    return () => abort.abort();
  }, [load, attempt]);
  const pending = state.load !== load || state.attempt !== attempt;
  return { value: state.value, error: state.error, pending, retry: () => setAttempt((n) => n + 1) };
}

export interface Action {
  /** Does nothing while an earlier run is under way. */
  run: (work: () => Promise<unknown>) => void;
  pending: boolean;
  error: Error | undefined;
}

/** The state of what a button sets going. */
export function useAction(): Action {
  const [state, setState] = useState<{ pending: boolean; error?: Error }>({ pending: false });
  const run = (work: () => Promise<unknown>): void => {
    if (state.pending) return;
    setState({ pending: true });
    work().then(
      () => setState({ pending: false }),
      (thrown: unknown) => setState({ pending: false, error: asError(thrown) }),
    );
  };
  return { run, pending: state.pending, error: state.error };
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
