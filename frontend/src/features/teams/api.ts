import { useSession, type Role, type Session } from "@/api";

export interface Team {
  id: string;
  name: string;
  role: Role;
  personal: boolean;
  member_count: number;
  instance_count: number;
}

export interface Member {
  id: string;
  name: string;
  email: string;
  role: Role;
  is_me: boolean;
  created_at: string;
}

export interface Invitation {
  id: string;
  role: Role;
  email: string;
  author: string;
  expires_at: string;
}

export interface Activity {
  id: string;
  author: string;
  text: string;
  instance: string | null;
  imported: boolean;
  created_at: string;
}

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

export interface Me extends Session {
  user: (NonNullable<Session["user"]> & { is_staff: boolean; has_password: boolean }) | null;
  mail_enabled: boolean;
  single_sign_on: boolean;
}

/** The session, with the fields that only the team and account pages need. */
export function useMe(): Me | undefined {
  return useSession().data as Me | undefined;
}
