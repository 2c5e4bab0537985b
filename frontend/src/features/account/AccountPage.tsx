import { useState } from "react";
import { api, useAction, type Me, useSession } from "@/api";
import { Button, Card, ErrorNotice, Field, Page } from "@/components";
import { DeletionCard } from "./DeletionCard";
import { TokensCard } from "./TokensCard";

export default function AccountPage() {
  const me = useSession().data;
  if (!me?.user) return null;
  return (
    <Page title="Your account" subtitle={me.user.email} narrow>
      <Profile me={me} user={me.user} />
      <TokensCard />
      <DeletionCard email={me.user.email} hasPassword={me.user.has_password} />
    </Page>
  );
}

function Profile({ me, user }: { me: Me; user: NonNullable<Me["user"]> }) {
  const [name, setName] = useState(user.name);
  const save = useAction(() => api.patch("me/", { name }), { refreshes: ["me/"] });
  const unchanged = name.trim() === user.name;
  return (
    <Card title="Name and sign-in">
      <form
        className="row bottom"
        onSubmit={(event) => {
          event.preventDefault();
          save.mutate();
        }}
      >
        <div className="grow">
          <Field label="Your name, as teammates see it">
            <input
              value={name}
              maxLength={150}
              autoComplete="name"
              onChange={(event) => setName(event.target.value)}
            />
          </Field>
        </div>
        <Button type="submit" busy={save.isPending} disabled={unchanged}>
          {save.isSuccess && unchanged ? "Saved" : "Save"}
        </Button>
      </form>
      <ErrorNotice error={save.error} />
      <div className="row">
        <a className="button" href={`/accounts/password/${user.has_password ? "change" : "set"}/`}>
          {user.has_password ? "Change password" : "Set a password"}
        </a>
        {me.mail_enabled && (
          <a className="button" href="/accounts/email/">
            Change address
          </a>
        )}
        {me.single_sign_on && (
          <a className="button" href="/accounts/3rdparty/">
            Single sign-on
          </a>
        )}
        {user.is_staff && (
          <a className="button" href="/admin/">
            Administration
          </a>
        )}
      </div>
    </Card>
  );
}
