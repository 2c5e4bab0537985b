import { useState, type FormEvent } from "react";
import { useNavigate } from "react-router";
import { api, useApi, useSession, type Instance, type Poll, type Roster } from "@/api";
import {
  Button,
  Card,
  Checkbox,
  ErrorNotice,
  Field,
  Loaded,
  ManualLink,
  Name,
  NameSearch,
  Notice,
  Page,
} from "@/components";
import { plural, useParam } from "@/lib";
import { TIME_SLOTS } from "../instance/RoundFields";
import { usePollAction } from "./api";
import { RosterInput, RosterPreview } from "./RosterInput";
import { ChoiceFields, DateFields, NameFields, settingsOf, type Settings } from "./SettingsFields";
import { useRoster } from "./useRoster";

export default function NewPollPage() {
  const navigate = useNavigate();
  const teams = useSession().data?.teams.filter(({ role }) => role !== "viewer") ?? [];
  const [team, setTeam] = useParam("team");
  const [entered, setSettings] = useState(() => settingsOf());
  const [twoSided, setTwoSided] = useState(false);
  const [origin, setOrigin] = useState<Instance | null>(null);
  const taken = useApi<Roster>(origin && `versions/${origin.latest_version}/roster/`);
  const sources = { places: useRoster("places"), people: useRoster("people") };
  const places = origin ? taken.data : sources.places.roster;
  const people = origin ? taken.data : sources.people.roster;
  const ready = origin ? taken.isSuccess : sources.places.ready && sources.people.ready;
  const seats = places?.places.reduce((sum, { capacity = 1 }) => sum + capacity, 0) ?? 0;
  const count = people?.people.length ?? 0;
  // A list with seats by time slot names the poll’s time slots.
  const slots = places?.slots ?? [];
  const same_twice = entered.rounds?.same_twice ?? false;
  const settings = slots.length ? { ...entered, rounds: { ...TIME_SLOTS, slots, same_twice } } : entered;
  const fields = {
    settings,
    onChange: (changes: Partial<Settings>) => setSettings({ ...entered, ...changes }),
  };

  const create = usePollAction(
    () =>
      api.post<Poll>("polls/", {
        ...settings,
        team: team || null,
        model: twoSided ? "two-sided" : origin?.model === "indifferent-jobs" ? origin.model : "one-sided",
        places: places?.places,
        supervisors: places?.supervisors,
        people: people?.people,
      }),
    ({ id }) => navigate(`/polls/${id}`),
  );

  function submit(event: FormEvent) {
    event.preventDefault();
    create.mutate();
  }
  function startFrom(instance: Instance) {
    setOrigin(instance);
    setTwoSided(instance.model === "two-sided");
  }

  return (
    <Page
      narrow
      title="New poll"
      crumbs={[{ to: "/polls", label: "Polls" }]}
      subtitle={
        <>
          Nothing is sent until you say so, and you can add more later.{" "}
          <ManualLink to="polls">How polls work</ManualLink>
        </>
      }
    >
      <form className="stack loose" onSubmit={submit}>
        <Card>
          <NameFields {...fields} />
          {teams.length > 1 && (
            <Field label="Team">
              <select value={team || teams[0].id} onChange={({ target }) => setTeam(target.value)}>
                {teams.map(({ id, name }) => (
                  <option key={id} value={id}>
                    {name}
                  </option>
                ))}
              </select>
            </Field>
          )}
          {origin ? (
            <div className="row between">
              <span>
                Places and people come from <Name>{origin.name}</Name>, without their lists.
              </span>
              <Button size="small" onClick={() => setOrigin(null)}>
                Enter them instead
              </Button>
            </div>
          ) : (
            <details>
              <summary>Take the places and people from an instance</summary>
              <NameSearch<Instance>
                label="Search the library"
                url="instances/"
                onSelect={(_, row) => startFrom(row)}
              />
            </details>
          )}
        </Card>
        {(["places", "people"] as const).map((kind) => (
          <Card key={kind} title={kind === "places" ? "Places" : "People"}>
            {origin ? (
              <Loaded query={taken}>
                {(roster) => (
                  <RosterPreview
                    kind={kind}
                    roster={kind === "people" ? roster : { ...roster, warnings: [] }}
                  />
                )}
              </Loaded>
            ) : (
              <RosterInput source={sources[kind]} />
            )}
          </Card>
        ))}
        <Card title="Choices and dates">
          <ChoiceFields {...fields} slotsGiven={slots.length > 0} />
          <Checkbox
            label="Supervisors rank people too"
            hint="After the close they get links of their own, to rank those who chose them."
            checked={twoSided}
            onChange={setTwoSided}
          />
          <DateFields {...fields} />
        </Card>
        {ready && seats < count && (
          <Notice tone="warn">
            With {plural(seats, "seat")} for {plural(count, "person")}, some will get no place.
          </Notice>
        )}
        <ErrorNotice error={create.error} />
        <div className="row end">
          {!ready && <span className="muted">It needs a list of places and a list of people.</span>}
          <Button type="submit" variant="primary" size="large" disabled={!ready} busy={create.isPending}>
            Make the poll
          </Button>
        </div>
      </form>
    </Page>
  );
}
