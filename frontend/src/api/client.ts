/** The one door to /api/v1/. Paths are relative to it: `api.get("instances/")`. */
import type { Problem } from "./types";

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
}

export async function request<T>(method: string, path: string, options: RequestOptions = {}): Promise<T> {
  const { params, body, signal } = options;
  const headers = new Headers({ Accept: "application/json", ...options.headers });
  if (method !== "GET") headers.set("X-CSRFToken", csrfToken());
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) headers.set("Content-Type", "application/json");

  let response: Response;
  let text: string;
  try {
    const payload = isJson ? JSON.stringify(body) : (body as FormData | undefined);
    response = await fetch(apiUrl(path, params), { method, headers, signal, body: payload });
    text = await response.text();
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new ApiError(0, "The server cannot be reached. Check your connection and try again.", "network");
  }
  if (!response.ok) throw refusal(response.status, text);
  return (text ? JSON.parse(text) : null) as T;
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
