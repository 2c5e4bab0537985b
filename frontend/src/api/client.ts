/** The one door to /api/v1/. Paths are relative to it: `api.get("instances/")`. */
import type { BackgroundJob, Problem } from "./types";
import { showWait } from "./waits";

export type Params = Record<string, string | number | boolean | null | undefined | (string | number)[]>;

/** A refusal from the server, or (status 0) a failure to reach it. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly code = "",
    readonly problems: Problem[] = [],
    readonly body: unknown = null,
  ) {
    super(message);
  }
}

/** The full URL of a route, for downloads. Empty parameters are left out and lists repeat their key. */
export function apiUrl(path: string, params: Params = {}): string {
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(params)) {
    for (const item of [value].flat()) {
      if (item !== undefined && item !== null && item !== "") query.append(key, String(item));
    }
  }
  return `/api/v1/${path.replace(/^\//, "")}${query.size ? `?${query}` : ""}`;
}

export function csrfToken(): string {
  return /(?:^|; )csrftoken=([^;]*)/.exec(document.cookie)?.[1] ?? "";
}

export interface RequestOptions {
  params?: Params;
  /** Sent as JSON, or as a multipart form if it is FormData. */
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** What to call it, if it takes long enough to be shown as a wait. */
  label?: string;
}

/** The code of the error that a request ends with when the user cancels the wait for it. */
export const CANCELLED = "cancelled";

const POLL_MS = 600;

export async function request<T>(method: string, path: string, options: RequestOptions = {}): Promise<T> {
  const response = await answerTo(method, apiUrl(path, options.params), options);
  const text = await reaching(response.text(), options.signal);
  return (text ? JSON.parse(text) : null) as T;
}

export interface FetchedFile {
  blob: Blob;
  name: string;
  headers: Headers;
}

/** A file, under the name that the server gives it. */
export async function fetchFile(path: string, options: RequestOptions = {}): Promise<FetchedFile> {
  const response = await answerTo("GET", apiUrl(path, options.params), options);
  const { headers } = response;
  const found = /filename(?:\*=utf-8''|=")([^";]+)/i.exec(headers.get("Content-Disposition") ?? "");
  const blob = await reaching(response.blob(), options.signal);
  return { blob, name: decodeURIComponent(found?.[1] ?? "download"), headers };
}

/** Wait until the server has a file ready, and leave it there. It keeps those that are slow to make. */
export async function prepareFile(path: string, options: RequestOptions = {}): Promise<void> {
  const response = await answerTo("GET", apiUrl(path, options.params), options);
  await response.body?.cancel();
}

/** The server gives large work to a worker, and says so with 202. This waits until the answer is there. */
async function answerTo(method: string, url: string, options: RequestOptions): Promise<Response> {
  const { label = method === "GET" ? "Preparing this page" : "Working on your request", signal } = options;
  let response = await send(method, url, options);
  // If the data changes during the wait, collecting the answer starts a new job.
  while (response.status === 202 && response.headers.has("Preference-Applied")) {
    const output = await follow((await response.json()) as BackgroundJob, label, signal);
    response = await send("GET", output, { signal });
  }
  return response;
}

/** Show a job's progress until it ends, and give the address of its answer. */
async function follow(job: BackgroundJob, label: string, signal?: AbortSignal): Promise<string> {
  const giveUp = () => send("DELETE", job.url, {});
  const wait = showWait(label, job.message);
  try {
    while (job.state === "queued" || job.state === "running") {
      await wait.pause(POLL_MS);
      if (signal?.aborted) {
        await giveUp().catch(() => null);
        signal.throwIfAborted();
      }
      // The server refuses to cancel a change that has been made, and then the wait goes on.
      if (wait.takeCancel() && (await giveUp().catch(() => null))) {
        throw new ApiError(409, "You cancelled this.", CANCELLED);
      }
      job = await poll(job);
      wait.say(job.message);
    }
  } finally {
    wait.close();
  }
  if (job.output === null) throw new ApiError(409, job.message, `job_${job.state}`);
  return job.output;
}

/** A job outlives a restart of the web server, so the wait for it does too. */
async function poll(job: BackgroundJob): Promise<BackgroundJob> {
  try {
    return (await (await send("GET", job.url, {})).json()) as BackgroundJob;
  } catch (error) {
    if (isPassing(error)) return { ...job, message: "The server is not answering. Still trying." };
    throw error;
  }
}

/** Whether the same request may well succeed in a moment. */
export function isPassing(error: unknown): boolean {
  return error instanceof ApiError && [0, 502, 503, 504].includes(error.status);
}

async function send(method: string, url: string, options: RequestOptions): Promise<Response> {
  const { body, signal } = options;
  const headers = new Headers({
    Accept: "application/json",
    Prefer: "respond-async, wait=1",
    ...options.headers,
  });
  if (method !== "GET") headers.set("X-CSRFToken", csrfToken());
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) headers.set("Content-Type", "application/json");
  const payload = isJson ? JSON.stringify(body) : (body as FormData | undefined);

  const response = await reaching(fetch(url, { method, headers, signal, body: payload }), signal);
  if (!response.ok) throw refusal(response.status, await reaching(response.text(), signal));
  return response;
}

async function reaching<T>(transfer: Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    return await transfer;
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new ApiError(0, "The server cannot be reached. Check your connection and try again.", "network");
  }
}

function refusal(status: number, text: string): ApiError {
  const fallback =
    status === 413 ? "That is too large to send." : `The server answered with error ${status}.`;
  try {
    const body = JSON.parse(text) as { detail?: string; code?: string; problems?: Problem[] };
    return new ApiError(status, body.detail ?? fallback, body.code, body.problems, body);
  } catch {
    return new ApiError(status, fallback);
  }
}

export const api = {
  get: <T>(path: string, params?: Params, signal?: AbortSignal) =>
    request<T>("GET", path, { params, signal }),
  post: <T>(path: string, body?: unknown, options?: RequestOptions) =>
    request<T>("POST", path, { ...options, body }),
  put: <T>(path: string, body?: unknown, options?: RequestOptions) =>
    request<T>("PUT", path, { ...options, body }),
  patch: <T>(path: string, body?: unknown, options?: RequestOptions) =>
    request<T>("PATCH", path, { ...options, body }),
  delete: <T = null>(path: string, body?: unknown, options?: RequestOptions) =>
    request<T>("DELETE", path, { ...options, body }),
};
