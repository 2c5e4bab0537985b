import type { Model, Role } from "@/api";

export interface Details {
  name: string;
  description: string;
  tags: string[];
}

export interface Instance extends Details {
  id: string;
  model: Model;
  team: { id: string; name: string };
  role: Role;
  revision: number;
  author: string;
  created_at: string;
  updated_at: string;
  binned_at: string | null;
  version_count: number;
  run_count: number;
  agent_count: number;
  job_count: number;
}

export interface Tag {
  name: string;
  count: number;
}

/** The routes whose answers change when an instance is made, moved or deleted. */
export const LIBRARY = ["instances/", "tags/", "bin/", "teams/"];
