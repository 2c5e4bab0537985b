import { useState } from "react";
import {
  api,
  useAction,
  useApi,
  useSession,
  type CreatedInvitation,
  type Invitation,
  type Paged,
  type Role,
  type Team,
} from "@/api";
import {
  Button,
  Card,
  Choices,
  Dialog,
  ErrorNotice,
  Field,
  FormDialog,
  Name,
  Notice,
  Table,
  Time,
} from "@/components";
import { formatDate } from "@/lib";
import { roleLabel, ROLES } from "./api";
import { Secret } from "./Secret";

export function InviteDialog({ team, onClose }: { team: Team; onClose: () => void }) {
  const mails = useSession().data?.mail_enabled;
  const [role, setRole] = useState<Role>("viewer");
  const [email, setEmail] = useState("");
  const invite = useAction(
    () => api.post<CreatedInvitation>(`teams/${team.id}/invitations/`, { role, email }),
    {
      refreshes: ["teams/"],
    },
  );

  if (invite.data) {
    const { invitation, url, mailed } = invite.data;
    return (
      <Dialog title="The invitation is ready" onClose={onClose}>
        {mailed && <Notice tone="good">We have mailed this link to {invitation.email}.</Notice>}
        {mails && email && !mailed && (
          <Notice tone="warn">The mail could not be sent. Pass the link on yourself.</Notice>
        )}
        <p>
          Whoever opens this link first joins as {invitation.role}. It works until{" "}
          {formatDate(invitation.expires_at)}, and is shown only now.
        </p>
        <Secret label="Invitation link" value={url} />
        <div className="row end">
          <Button variant="primary" onClick={onClose}>
            Done
          </Button>
        </div>
      </Dialog>
    );
  }
  return (
    <FormDialog
      title={`Invite someone to “${team.name}”`}
      submitLabel={mails && email ? "Send the invitation" : "Make the link"}
      busy={invite.isPending}
      error={invite.error}
      onSubmit={invite.mutate}
      onClose={onClose}
    >
      <Field
        label="Their email address (optional)"
        hint={
          mails
            ? "We will mail them the link."
            : "Only a note to yourself: this server sends no mail, so you pass the link on."
        }
      >
        <input type="email" value={email} onChange={(event) => setEmail(event.target.value)} />
      </Field>
      <Choices legend="Their role" value={role} options={ROLES} onChange={setRole} />
    </FormDialog>
  );
}

/** Shows nothing when no invitation is waiting. */
export function OpenInvitations({ team }: { team: Team }) {
  const query = useApi<Paged<Invitation>>(`teams/${team.id}/invitations/`, { page_size: 1000 });
  const withdraw = useAction((id: string) => api.delete(`invitations/${id}/`), { refreshes: ["teams/"] });
  if (!query.data?.count) return null;
  return (
    <Card title="Open invitations">
      <ErrorNotice error={withdraw.error} />
      <Table<Invitation>
        label="Open invitations"
        rows={query.data.results}
        rowKey={(row) => row.id}
        columns={[
          {
            key: "email",
            header: "For",
            cell: (row) => (
              <div className="teams-person">
                {row.email || "Whoever has the link"}
                <div className="muted small">
                  From <Name>{row.author}</Name>
                </div>
              </div>
            ),
          },
          { key: "role", header: "Role", cell: (row) => roleLabel(row.role) },
          {
            key: "expires",
            header: "Expires",
            wideOnly: true,
            cell: (row) => <Time value={row.expires_at} />,
          },
          {
            key: "actions",
            header: "",
            align: "end",
            cell: (row) => (
              <Button size="small" onClick={() => withdraw.mutate(row.id)}>
                Withdraw
              </Button>
            ),
          },
        ]}
      />
    </Card>
  );
}
