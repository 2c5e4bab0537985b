export * from "./client";
export * from "./hooks";
export * from "./session";
export * from "./waits";
export type * from "./types";
