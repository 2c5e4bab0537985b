import { MailX } from "lucide-react";
import { useNavigate, useParams } from "react-router";
import {
  accountUrl,
  api,
  ApiError,
  refresh,
  useAction,
  useApi,
  useSession,
  type InvitationPreview,
  type Role,
  type Team,
} from "@/api";
import { Button, ButtonLink, Card, Empty, ErrorNotice, Loaded, Name, Page } from "@/components";
import { formatDate } from "@/lib";

const POWERS: Record<Role, string> = {
  viewer: "You will see the team’s preferences and results.",
  editor: "You will be able to upload, edit, run and share in the team’s library.",
  owner: "You will be able to work in the team’s library and manage its members.",
};

export default function InvitePage() {
  const { token } = useParams();
  const query = useApi<InvitationPreview>("invitations/preview/", { token });
  const gone = query.error instanceof ApiError && [400, 404].includes(query.error.status);
  return (
    <Page title="Invitation" narrow>
      <Card>
        {gone ? (
          <Empty icon={MailX} title="This invitation no longer works">
            It has expired, been used or been withdrawn. Ask whoever sent it for a new one.
          </Empty>
        ) : (
          <Loaded query={query}>{(offer) => <Answer offer={offer} token={token} />}</Loaded>
        )}
      </Card>
    </Page>
  );
}

function Answer({ offer, token }: { offer: InvitationPreview; token?: string }) {
  const navigate = useNavigate();
  const session = useSession().data;
  const accept = useAction(() => api.post<Team>("invitations/accept/", { token }), {
    onSuccess: async ({ id }) => {
      await refresh("me/");
      await navigate(`/library?team=${id}`, { replace: true });
    },
  });

  function choices() {
    if (!session) return null;
    if (!session.user) {
      return (
        <>
          <a className="button primary" href={accountUrl("signup")}>
            Make an account and join
          </a>
          <a className="button" href={accountUrl("login")}>
            I have an account
          </a>
        </>
      );
    }
    if (accept.isIdle && session.teams.some(({ id }) => id === offer.team.id)) {
      return (
        <>
          <ButtonLink to={`/library?team=${offer.team.id}`}>Open its library</ButtonLink>
          <span className="muted">You are already in this team. The link still works for someone else.</span>
        </>
      );
    }
    return (
      <>
        <Button variant="primary" busy={accept.isPending} onClick={() => accept.mutate()}>
          Join the team
        </Button>
        <span className="muted">as {session.user.email}</span>
      </>
    );
  }

  return (
    <>
      <h2 className="sentence">
        <Name>{offer.author}</Name> invites you to “<Name>{offer.team.name}</Name>” as {offer.role}.
      </h2>
      <p className="muted">
        {POWERS[offer.role]} The link works once, until {formatDate(offer.expires_at)}.
      </p>
      <div className="row">{choices()}</div>
      <ErrorNotice error={accept.error} />
    </>
  );
}
