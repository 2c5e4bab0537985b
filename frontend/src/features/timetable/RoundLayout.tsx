import { ChevronLeft, ChevronRight } from "lucide-react";
import { Outlet } from "react-router";
import { RunTabs, useRunScope } from "@/app/run";
import { ButtonLink, Loaded, Page } from "@/components";
import { useResult } from "../result/api";
import { Downloads } from "../result/Downloads";
import { DeadLink, HiddenNames, isDeadLink } from "../sharing/SharedPage";
import { useTimetable } from "./api";
import "../result/result.css";

/** The frame of one round of a timetable, around the tabs that any result has. */
export default function RoundLayout() {
  const { round, shared } = useRunScope();
  const { query, pagePath, roundPath } = useTimetable();
  const opened = useResult();
  const [number, count] = [Number(round), query.data?.rounds.length ?? 0];
  if (shared && isDeadLink(query.error)) return <DeadLink />;
  return (
    <Loaded query={opened}>
      {(result) => (
        <Page
          title={result.title}
          crumbs={[{ to: pagePath, label: "The whole timetable" }]}
          subtitle={
            `One round of a timetable, given the rounds before it. Its lists lack the places that people ` +
            `may not have again, and its ranks count within those lists.`
          }
          actions={
            <>
              {number > 1 && (
                <ButtonLink icon={ChevronLeft} to={roundPath(number - 1)}>
                  Previous round
                </ButtonLink>
              )}
              {number < count && (
                <ButtonLink icon={ChevronRight} to={roundPath(number + 1)}>
                  Next round
                </ButtonLink>
              )}
              <Downloads result={result} />
            </>
          }
        >
          {result.names_hidden && <HiddenNames />}
          <RunTabs />
          <Outlet key={round} />
        </Page>
      )}
    </Loaded>
  );
}
