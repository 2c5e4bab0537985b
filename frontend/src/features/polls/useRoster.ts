import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, type Roster } from "@/api";
import { useDebounced } from "@/lib";
import type { Options } from "../import/api";

export type RosterKind = "places" | "people";

function read(kind: RosterKind, file: File, options: Options): Promise<Roster> {
  const form = new FormData();
  form.append("kind", kind);
  form.append("file", file);
  form.append("options", JSON.stringify(options));
  return api.post<Roster>("polls/read/", form);
}

/** A list of places or people that is typed, pasted or uploaded, and what the server’s reader makes of it. */
export function useRoster(kind: RosterKind) {
  const [text, setText] = useState("");
  const [file, setFile] = useState<File | null>(null);
  const [options, setOptions] = useState<Options>({});
  const [seats, setSeats] = useState<number | null>(1);
  const settled = useDebounced(text, 700);
  const given = file !== null || settled.trim() !== "";
  const query = useQuery({
    queryKey: ["roster", kind, file ? [file.name, file.size, file.lastModified] : settled, options],
    queryFn: () => read(kind, file ?? new File([settled], `Your ${kind}`), options),
    enabled: given,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const found = given ? query.data : undefined;
  const busy = text !== settled || query.isFetching;
  const roster = found && {
    ...found,
    places: found.places.map((place) => ({ ...place, capacity: place.capacity ?? seats ?? 1 })),
  };
  return {
    kind,
    text,
    file,
    seats,
    roster,
    busy,
    error: given ? query.error : null,
    /** Whether `roster` is what the box or the file holds now. */
    ready: !busy && roster !== undefined && roster[kind].length > 0,
    lacksSeats: found?.places.some(({ capacity }) => capacity === undefined) ?? false,
    setText,
    setSeats,
    chooseFile(next: File | null) {
      setFile(next);
      setOptions({});
    },
    answer: (more: Options) => setOptions({ ...options, ...more }),
  };
}

export type RosterSource = ReturnType<typeof useRoster>;
