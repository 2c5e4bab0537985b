import { KeyRound, Plus } from "lucide-react";
import { useState } from "react";
import { api, useAction, type CreatedToken, type Token } from "@/api";
import { Button, Card, DataTable, Dialog, Empty, FormDialog, Name, Time } from "@/components";
import { NameDialog } from "../teams/NameDialog";
import { Secret } from "../teams/Secret";

export function TokensCard() {
  const [naming, setNaming] = useState(false);
  const [doomed, setDoomed] = useState<Token>();
  const make = useAction((name: string) => api.post<CreatedToken>("tokens/", { name }), {
    refreshes: ["tokens/"],
  });
  const revoke = useAction((id: string) => api.delete(`tokens/${id}/`), {
    refreshes: ["tokens/"],
    onSuccess: () => setDoomed(undefined),
  });
  function finish() {
    make.reset();
    setNaming(false);
  }

  return (
    <Card
      title="API tokens"
      description={
        <>
          With a token, a script can do all that you can. See the <a href="/api/v1/docs/">API reference</a>.
        </>
      }
      actions={
        <Button icon={Plus} onClick={() => setNaming(true)}>
          New token
        </Button>
      }
    >
      <DataTable<Token>
        label="API tokens"
        url="tokens/"
        rowKey={(row) => row.id}
        empty={<Empty icon={KeyRound} title="No tokens" />}
        columns={[
          {
            key: "name",
            header: "Name",
            cell: (row) => (
              <>
                <Name>{row.name}</Name> <code className="muted small">{row.hint}…</code>
              </>
            ),
          },
          { key: "made", header: "Made", wideOnly: true, cell: (row) => <Time value={row.created_at} /> },
          {
            key: "used",
            header: "Last used",
            cell: (row) => (row.last_used_at ? <Time value={row.last_used_at} /> : "Never"),
          },
          {
            key: "actions",
            header: "",
            align: "end",
            cell: (row) => (
              <Button size="small" aria-label={`Revoke ${row.name}`} onClick={() => setDoomed(row)}>
                Revoke
              </Button>
            ),
          },
        ]}
      />
      {naming && !make.data && (
        <NameDialog
          title="New token"
          label="What is it for?"
          submitLabel="Make the token"
          action={make}
          onClose={finish}
        />
      )}
      {make.data && (
        <Dialog title="Your new token" onClose={finish}>
          <p>
            Copy it now, because it is shown only once. Send it as <code>Authorization: Bearer TOKEN</code>.
          </p>
          <Secret label="Token" value={make.data.token} />
          <div className="row end">
            <Button variant="primary" onClick={finish}>
              Done
            </Button>
          </div>
        </Dialog>
      )}
      {doomed && (
        <FormDialog
          title={`Revoke “${doomed.name}”?`}
          submitLabel="Revoke the token"
          danger
          busy={revoke.isPending}
          error={revoke.error}
          onSubmit={() => revoke.mutate(doomed.id)}
          onClose={() => setDoomed(undefined)}
        >
          <p>Scripts that use it stop working at once.</p>
        </FormDialog>
      )}
    </Card>
  );
}
