import { CircleUser, LogOut, Plus, Settings, Trash2 } from "lucide-react";
import { Link, NavLink, Outlet, ScrollRestoration } from "react-router";
import { accountUrl, csrfToken, useSession, type Me } from "@/api";
import { ButtonLink, Menu } from "@/components";
import { WaitTray } from "./WaitTray";

export function Layout() {
  const session = useSession().data;
  return (
    <>
      <a className="skip-link" href="#main">
        Skip to the content
      </a>
      <header className="site-header">
        <div className="site-header-inner">
          <Link className="brand" to="/">
            <img src={`${import.meta.env.BASE_URL}favicon.svg`} alt="" />
            RobustPop
          </Link>
          <nav className="site-nav" aria-label="Main">
            {session?.user && <NavLink to="/library">Library</NavLink>}
            {session?.user && <NavLink to="/polls">Polls</NavLink>}
            <NavLink to="/examples">Examples</NavLink>
            {session?.user && (
              <NavLink className="site-nav-spare" to="/generate">
                Generate
              </NavLink>
            )}
            {session?.user && <NavLink to="/teams">Teams</NavLink>}
            <NavLink to="/manual">Manual</NavLink>
          </nav>
          {session && <Account {...session} />}
        </div>
      </header>
      <main id="main" className="site-main" tabIndex={-1}>
        <Outlet />
      </main>
      <footer className="site-footer">
        <span>RobustPop: allocations that no other would beat in a vote.</span>
        <a href="/api/v1/docs/">API reference</a>
      </footer>
      <WaitTray />
      <ScrollRestoration />
    </>
  );
}

function Account({ user, signup_open }: Me) {
  if (!user) {
    return (
      <div className="site-account">
        <a className="button quiet" href={accountUrl("login")}>
          Sign in
        </a>
        {signup_open && (
          <a className="button" href={accountUrl("signup")}>
            Sign up
          </a>
        )}
      </div>
    );
  }
  return (
    <div className="site-account">
      <ButtonLink to="/new" icon={Plus}>
        New
      </ButtonLink>
      <Menu variant="quiet" icon={CircleUser} label={<span className="visually-hidden">Your account</span>}>
        <div className="popup-note">{user.email}</div>
        <Link to="/account">
          <Settings aria-hidden /> Account and API tokens
        </Link>
        <Link to="/bin">
          <Trash2 aria-hidden /> Bin
        </Link>
        <form method="post" action="/accounts/logout/">
          <input type="hidden" name="csrfmiddlewaretoken" value={csrfToken()} />
          <button type="submit">
            <LogOut aria-hidden /> Sign out
          </button>
        </form>
      </Menu>
    </div>
  );
}
