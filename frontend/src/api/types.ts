/** The API's types, each named after its serializer, and names for the parts that several of them share. */
import type * as Schema from "./schema";

export type * from "./schema";

export interface Paged<Row> {
  count: number;
  results: Row[];
}

export type Model = Schema.Version["model"];
export type Goal = Schema.Run["goal"];
export type Role = Schema.Team["role"];
export type Status = Schema.Result["status"];

/** Best first; an inner list is a tie. */
export type Ranking = Schema.VersionAgent["preferences"];

/** [person, place] pairs, the unplaced left out. */
export type Matching = Schema.Result["bans"];

/** A pin to null keeps that person unplaced. */
export type Pin = Schema.Result["pins"][number];

export type Rules = Pick<Schema.RunOptions, "pins" | "bans">;
export type PlaceOption = Schema.RunOptions["place"];
export type Prefer = NonNullable<Schema.RunOptions["prefer"]>;
