import { Loaded } from "@/components";
import { DeadLink, isDeadLink, SharedPage } from "../sharing/SharedPage";
import { useTimetable } from "./api";
import { TimetableDownloads } from "./TimetableDownloads";
import { TimetableView } from "./TimetableView";

export default function SharedTimetablePage() {
  const { query } = useTimetable();
  if (isDeadLink(query.error)) return <DeadLink />;
  return (
    <Loaded query={query}>
      {(timetable) => (
        <SharedPage shared={timetable} about="a timetable" actions={<TimetableDownloads />}>
          <TimetableView />
        </SharedPage>
      )}
    </Loaded>
  );
}
