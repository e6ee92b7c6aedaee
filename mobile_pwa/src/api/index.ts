/** Calls to the public API. A failure is always an `ApiError`. */
import { common, type Slots } from "../i18n";
import type { components as CalculationComponents } from "./generated/calculation";
import type { components as CaptureComponents } from "./generated/capture";
import type { components as ReportingComponents } from "./generated/reporting";

/** A service's schemas by name, as in `Capture["Caller"]`. */
export type Capture = CaptureComponents["schemas"];
export type Calculation = CalculationComponents["schemas"];
export type Reporting = ReportingComponents["schemas"];

export type FieldError = Capture["FieldError"];

/** Why the server refused something. An older server, or an older app's queue, has the message alone. */
export interface Refusal {
  message: string;
  field?: string;
  code?: string | null;
  slots?: Slots | null;
}

/** `status` is 0 when nothing answered, or when the answer was not the server's own. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors: FieldError[] = [],
    readonly retryAfterS = 0,
    /** The server's own, or else one that follows from the status. */
    readonly code = status ? `status_${status}` : "not_ours",
  ) {
    super(message);
  }
}

type QueryValue = string | number | boolean | null | undefined;
export type Query = Record<string, QueryValue | QueryValue[]>;

export interface RequestOptions {
  query?: Query;
  /** A `Blob` or `FormData` goes as it is, and anything else as JSON. */
  body?: unknown;
  headers?: Record<string, string>;
  credentials?: RequestCredentials;
  signal?: AbortSignal;
}

/** Leaves out empty values, and repeats the name for a list. */
export function withQuery(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().flatMap((value) => (value == null || value === "" ? [] : [[name, String(value)]])),
  );
  return pairs.length ? `${path}?${new URLSearchParams(pairs)}` : path;
}

async function errorOf(response: Response): Promise<ApiError> {
  const problem = await response.json().catch(() => null);
  const detail = problem?.detail ?? common("error.status", { status: String(response.status) });
  const retryAfterS = Number(response.headers.get("retry-after")) || 0;
  return new ApiError(response.status, String(detail), problem?.errors, retryAfterS, problem?.code);
}

/** For callers that need the headers or the bytes. Statuses from 400 up are thrown. */
export async function send(method: string, path: string, options: RequestOptions = {}): Promise<Response> {
  const { query, body, headers, ...rest } = options;
  const isRaw = body === undefined || body instanceof Blob || body instanceof FormData;
  const response = await fetch(withQuery(path, query), {
    ...rest,
    method,
    headers: isRaw ? headers : { "content-type": "application/json", ...headers },
    body: isRaw ? body : JSON.stringify(body),
  }).catch(() => {
    throw new ApiError(0, common("error.noAnswer"), [], 0, "no_answer");
  });
  if (response.status >= 400) throw await errorOf(response);
  return response;
}

export async function jsonOf<T>(response: Response): Promise<T> {
  if (response.status === 204) return undefined as T;
  return response.json().catch(() => {
    throw new ApiError(0, common("error.notOurs"));
  });
}

export async function request<T>(method: string, path: string, options?: RequestOptions): Promise<T> {
  return jsonOf<T>(await send(method, path, options));
}
