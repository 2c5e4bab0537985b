import { useApi, type Timetable } from "@/api";
import { useRunScope } from "@/app/run";

/** The timetable of the present page, be that the whole or one of its rounds. */
export function useTimetable() {
  const { wholePath, shared } = useRunScope();
  const apiPath = `${wholePath.slice(1)}/timetable/`;
  return {
    apiPath,
    pagePath: shared ? `${wholePath}/timetable` : wholePath,
    roundPath: (number: number) => `${wholePath}/rounds/${number}`,
    query: useApi<Timetable>(apiPath, {}, { staleTime: 30_000 }),
  };
}
