import type { Role } from "@/api";

export const ROLES: { value: Role; label: string; hint: string }[] = [
  { value: "viewer", label: "Viewer", hint: "Sees every instance and result, and changes nothing." },
  { value: "editor", label: "Editor", hint: "Also uploads, edits, runs, comments and shares." },
  { value: "owner", label: "Owner", hint: "Also manages members, moves instances out and empties the bin." },
];

export function roleLabel(role: Role): string {
  return role[0].toUpperCase() + role.slice(1);
}

/** The routes whose answers change with a team or its members. */
export const TEAMS = ["teams/", "me/"];
