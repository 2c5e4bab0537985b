import type { Instance } from "@/api";

export type Details = Pick<Instance, "name" | "description" | "tags">;

/** The routes whose answers change when an instance is made, moved or deleted. */
export const LIBRARY = ["instances/", "tags/", "bin/", "teams/"];
