import { useState } from "react";
import { api, useAction } from "@/api";
import { Button, Card, Field, FormDialog } from "@/components";

export function DeletionCard({ email, hasPassword }: { email: string; hasPassword: boolean }) {
  const [asking, setAsking] = useState(false);
  const [answers, setAnswers] = useState({ email: "", password: "" });
  const remove = useAction(() => api.post("me/delete/", answers), { onSuccess: () => location.assign("/") });
  return (
    <Card
      title="Delete your account"
      description="Your work in teams with other members stays there, without your name as its author. Teams that nobody else is in are deleted, with their libraries."
    >
      <div className="row">
        <Button variant="danger" onClick={() => setAsking(true)}>
          Delete my account
        </Button>
      </div>
      <FormDialog
        open={asking}
        title="Delete your account?"
        submitLabel="Delete it for good"
        danger
        busy={remove.isPending}
        error={remove.error}
        onSubmit={remove.mutate}
        onClose={() => setAsking(false)}
      >
        <p>
          This cannot be undone. To keep a library that only you can see, first download its archive from its
          team’s page.
        </p>
        <Field label={`Type ${email} to confirm`}>
          <input
            required
            autoComplete="off"
            value={answers.email}
            onChange={(event) => setAnswers({ ...answers, email: event.target.value })}
          />
        </Field>
        {hasPassword && (
          <Field label="Your password">
            <input
              required
              type="password"
              autoComplete="current-password"
              value={answers.password}
              onChange={(event) => setAnswers({ ...answers, password: event.target.value })}
            />
          </Field>
        )}
      </FormDialog>
    </Card>
  );
}
