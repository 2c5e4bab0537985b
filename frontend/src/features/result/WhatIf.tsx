import { SlidersHorizontal } from "lucide-react";
import { ButtonLink } from "@/components";
import { useRun } from "./api";

/** Leads an editor to the what-if editor, on one of the run's versions. */
export function WhatIfButton({ version, children }: { version: number; children: string }) {
  const run = useRun().data;
  const source = run?.versions[version];
  if (!run?.can_edit || !source) return null;
  const query = new URLSearchParams({ version: source.id, run: run.id });
  return (
    <ButtonLink icon={SlidersHorizontal} to={`/instances/${source.instance}/edit?${query}`}>
      {children}
    </ButtonLink>
  );
}
