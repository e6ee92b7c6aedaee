/** Loading from the API, and the three states that go with it: waiting, failed and done. */
import { RefreshCw } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "../../api";
import { Button, Notice } from "../../design";
import { common } from "../../i18n";
import { sessionEnded } from "../shell/session";
import { t } from "../text";

export interface Load<T> {
  data?: T;
  error?: ApiError;
  busy: boolean;
  /** Asks again, and keeps showing what is there until the answer comes. */
  reload: () => Promise<void>;
  /** Asks again unprompted. A failure changes nothing, so that it can't close a form that is being filled in. */
  refresh: () => Promise<void>;
}

export function asApiError(error: unknown): ApiError {
  return error instanceof ApiError
    ? error
    : new ApiError(0, error instanceof Error ? error.message : String(error));
}

/** Calls `load` whenever `inputs` change. An answer to earlier inputs is never shown for later ones. */
export function useLoad<T>(load: () => Promise<T>, inputs: unknown[] = []): Load<T> {
  const key = JSON.stringify(inputs);
  const [attempt, setAttempt] = useState(0);
  const [last, setLast] = useState<{ key: string; attempt: number; data?: T; error?: ApiError }>();
  const waiting = useRef<(() => void)[]>([]);
  useEffect(() => {
    let wanted = true;
    function settle(outcome: { data?: T; error?: ApiError }) {
      if (!wanted) return;
      setLast({ key, attempt, ...outcome });
      for (const resolve of waiting.current.splice(0)) resolve();
    }
    load().then(
      (data) => settle({ data }),
      (error) => settle({ error: asApiError(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [key, attempt]);
  const current = last?.key === key ? last : undefined;
  return {
    data: current?.data,
    error: current?.error,
    busy: current?.attempt !== attempt,
    reload() {
      setAttempt((count) => count + 1);
      return new Promise((resolve) => waiting.current.push(resolve));
    },
    async refresh() {
      const data = await load().catch(() => undefined);
      if (data === undefined) return;
      setLast((now) => (now?.key === key && now.attempt === attempt ? { key, attempt, data } : now));
    },
  };
}

/** Refreshes after each pause, for as long as the server may change the answer by itself. */
export function usePolling(load: Load<unknown>, mayChange: boolean, pauseMs: number): void {
  const [turn, setTurn] = useState(0);
  useEffect(() => {
    if (!mayChange || load.busy) return;
    const timer = setTimeout(async () => {
      if (!document.hidden && !sessionEnded.value) await load.refresh();
      setTurn((count) => count + 1);
    }, pauseMs);
    return () => clearTimeout(timer);
  }, [mayChange, load.busy, pauseMs, turn]);
}

/** The value once it has stopped changing, so that typing does not send a request for each key. */
export function useSettled<T>(value: T, pauseMs = 400): T {
  const [settled, setSettled] = useState(value);
  const latest = useRef(value);
  latest.current = value;
  useEffect(() => {
    const timer = setTimeout(() => setSettled(latest.current), pauseMs);
    return () => clearTimeout(timer);
  }, [JSON.stringify(value)]);
  return settled;
}

export function Waiting({ label = common("loading") }: { label?: string }) {
  return (
    <p class="waiting" role="status">
      {label}
    </p>
  );
}

/** The API words its causes as clauses. */
export function sentence(clause: string): string {
  const capital = /^[a-z]+ /.test(clause) ? clause.charAt(0).toUpperCase() + clause.slice(1) : clause;
  return /[.!?]$/.test(capital) ? capital : `${capital}.`;
}

export function Failure({ error, retry }: { error: ApiError; retry?: () => void }) {
  return (
    <Notice tone="danger" title={t("load.failed")}>
      <p>{sentence(error.message)}</p>
      {retry && (
        <div>
          <Button icon={RefreshCw} onClick={retry}>
            {t("load.retry")}
          </Button>
        </div>
      )}
    </Notice>
  );
}

export function Loaded<T>({ of, children }: { of: Load<T>; children: (data: T) => ComponentChildren }) {
  if (of.error && !of.busy) return <Failure error={of.error} retry={of.reload} />;
  return of.data === undefined ? <Waiting /> : children(of.data);
}
