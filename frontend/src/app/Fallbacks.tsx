import { useEffect } from "react";
import { Outlet, useRouteError } from "react-router";
import { accountUrl, useSession } from "@/api";
import { Button, ButtonLink, Loaded, Loading, Page } from "@/components";

/** Shows its routes to a signed-in user, and sends anyone else to sign in. */
export function SignedIn() {
  const session = useSession();
  const signedOut = session.data?.user === null;
  useEffect(() => {
    if (signedOut) location.replace(accountUrl("login"));
  }, [signedOut]);
  return <Loaded query={session}>{({ user }) => (user ? <Outlet /> : <Loading />)}</Loaded>;
}

export function NotFound() {
  return (
    <Page narrow title="Page not found" subtitle="There is nothing at this address.">
      <div>
        <ButtonLink to="/">Go to the start</ButtonLink>
      </div>
    </Page>
  );
}

export function Crash() {
  const error = useRouteError();
  return (
    <Page
      narrow
      title="This page could not be shown"
      subtitle="Your saved work is safe. Reloading usually helps, above all after an upgrade."
    >
      {error instanceof Error && <pre>{error.message}</pre>}
      <div>
        <Button variant="primary" onClick={() => location.reload()}>
          Reload
        </Button>
      </div>
    </Page>
  );
}
