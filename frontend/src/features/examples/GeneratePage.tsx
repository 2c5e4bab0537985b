import { Dices } from "lucide-react";
import { useState, type FormEvent } from "react";
import { useNavigate } from "react-router";
import { api, useAction, useSession, type Model, type MadeInstance } from "@/api";
import { Button, Card, ErrorNotice, Field, ModelQuestions, Page } from "@/components";
import { useParam } from "@/lib";
import "./examples.css";

interface NumberProps {
  name: string;
  label: string;
  hint?: string;
  /** Leave it out for a number that may be left empty. */
  initial?: number;
  min?: number;
  max: number;
  fraction?: boolean;
}

function NumberField({ name, label, hint, initial, min = 1, max, fraction }: NumberProps) {
  return (
    <Field label={label} hint={hint}>
      <input
        type="number"
        name={name}
        defaultValue={initial}
        required={initial !== undefined}
        min={min}
        max={max}
        step={fraction ? "any" : 1}
      />
    </Field>
  );
}

export default function GeneratePage() {
  const navigate = useNavigate();
  const teams = useSession().data?.teams.filter(({ role }) => role !== "viewer") ?? [];
  const [team] = useParam("team");
  const [model, setModel] = useState<Model>("one-sided");
  const generate = useAction((body: object) => api.post<MadeInstance>("generate/", body), {
    onSuccess: ({ id }) => navigate(`/instances/${id}`),
  });

  function submit(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    const fields = event.currentTarget.querySelectorAll<HTMLInputElement>(".field :is(input, select)");
    const filled = [...fields].filter(({ value }) => value !== "");
    const entries = filled.map((field) => [
      field.name,
      field.type === "number" ? field.valueAsNumber : field.value,
    ]);
    generate.mutate({ ...Object.fromEntries(entries), model });
  }

  return (
    <Page
      narrow
      title="Generate an instance"
      subtitle="Random preferences, for experiments and for trying RobustPop at scale. The same settings and seed always give the same instance."
    >
      <form className="stack loose" onSubmit={submit}>
        <Card title="Size and model">
          <div className="examples-fields">
            <NumberField name="agents" label="People" initial={40} max={1_000_000} />
            <NumberField name="jobs" label="Places" initial={60} max={2_000_000} />
            <NumberField
              name="capacity"
              label="Capacity"
              hint="Of each place."
              initial={1}
              min={0}
              max={1_000_000}
            />
            <NumberField
              name="max_capacity"
              label="Largest capacity"
              hint="Fill in to vary them."
              min={0}
              max={1_000_000}
            />
          </div>
          <ModelQuestions value={model} onChange={setModel} />
        </Card>
        <Card title="Lists">
          <div className="examples-fields">
            <NumberField name="list_length" label="Choices a person" initial={5} max={100} />
            <NumberField
              name="skew"
              label="Skew"
              hint="0 is even demand; at 1, a few places are in great demand."
              initial={0}
              min={0}
              max={5}
              fraction
            />
            <NumberField
              name="ties"
              label="Ties in people’s lists"
              hint="The chance, 0 to 1, that a choice ties with the one above."
              initial={0}
              min={0}
              max={1}
              fraction
            />
            {model === "two-sided" && (
              <NumberField
                name="job_ties"
                label="Ties in places’ lists"
                hint="The same, for rankings of people."
                initial={0}
                min={0}
                max={1}
                fraction
              />
            )}
            <NumberField name="longest_tie" label="Longest tie" hint="Empty for no limit." max={1_000_000} />
          </div>
        </Card>
        <Card
          title="Versions"
          description="In each later version, the same few people swap neighbours in their first list."
        >
          <div className="examples-fields">
            <NumberField name="versions" label="Versions" initial={2} max={20} />
            <NumberField name="changing" label="People who change" initial={1} max={1_000_000} />
            <NumberField name="swaps" label="Swaps each" initial={1} max={100} />
            <NumberField name="seed" label="Seed" initial={0} min={0} max={2 ** 31 - 1} />
          </div>
        </Card>
        <ErrorNotice error={generate.error} />
        <div className="row bottom">
          <div className="grow examples-name">
            <Field label="Name">
              <input name="name" maxLength={200} placeholder="Optional" />
            </Field>
          </div>
          {teams.length > 1 && (
            <Field label="Team">
              <select name="team" defaultValue={team || teams.find(({ personal }) => personal)?.id}>
                {teams.map(({ id, name }) => (
                  <option key={id} value={id}>
                    {name}
                  </option>
                ))}
              </select>
            </Field>
          )}
          <Button type="submit" variant="primary" icon={Dices} busy={generate.isPending}>
            Generate
          </Button>
        </div>
      </form>
    </Page>
  );
}
