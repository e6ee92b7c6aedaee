/** Who is signed in, and calls to the API as them. The session itself is a cookie that scripts can't read. */
import { signal } from "@preact/signals";
import { ApiError, type Capture, jsonOf, type RequestOptions, send } from "../../api";
import type { Role } from "../api/types";

export const session = signal<Capture["SignedIn"] | null>(null);

/** The session ended while a page was open. The page stays, with whatever was typed in it. */
export const sessionEnded = signal(false);

export function startSession(signedIn: Capture["SignedIn"] | null): void {
  session.value = signedIn;
  sessionEnded.value = false;
}

export async function sendSigned(
  method: string,
  path: string,
  options: RequestOptions = {},
): Promise<Response> {
  const headers = { "x-csrf-token": session.value?.csrf_token ?? "", ...options.headers };
  try {
    return await send(method, path, { ...options, headers });
  } catch (error) {
    if (error instanceof ApiError && error.status === 401 && session.value) sessionEnded.value = true;
    throw error;
  }
}

export async function call<T>(method: string, path: string, options?: RequestOptions): Promise<T> {
  return jsonOf<T>(await sendSigned(method, path, options));
}

/** Decides only what is offered. What is allowed is the server's to say. */
export function roleIn(projectId: string): Role | undefined {
  const caller = session.value?.caller;
  return caller?.is_admin ? "admin" : caller?.roles[projectId];
}
