export * from "./client";
export * from "./hooks";
export * from "./session";
export type * from "./types";
