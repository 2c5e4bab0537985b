import { ArrowRight } from "lucide-react";
import { Navigate } from "react-router";
import { accountUrl, useSession } from "@/api";
import { ButtonLink, Loaded, Term } from "@/components";
import { VoteIllustration } from "./VoteIllustration";
import "./welcome.css";

export default function WelcomePage() {
  return (
    <Loaded query={useSession()}>
      {({ user, signup_open }) =>
        user ? <Navigate to="/library" replace /> : <Welcome signupOpen={signup_open} />
      }
    </Loaded>
  );
}

function Welcome({ signupOpen }: { signupOpen: boolean }) {
  return (
    <div className="welcome">
      <section className="welcome-hero">
        <div className="stack loose">
          <h1>
            Allocations that <em>no other would beat</em> in a vote
          </h1>
          <p className="lead">
            Students to projects, staff to shifts, residents to rooms. Give RobustPop everyone’s ranked
            choices, and it looks for a <Term name="popular" /> allocation: one that holds up against every
            alternative, even when people change their minds.
          </p>
          <div className="row">
            <a className="button primary large" href={accountUrl(signupOpen ? "signup" : "login", "/new")}>
              {signupOpen ? "Start with your own choices" : "Sign in to start"}
              <ArrowRight aria-hidden />
            </a>
            <ButtonLink to="/examples" size="large">
              See the examples
            </ButtonLink>
          </div>
        </div>
        <VoteIllustration />
      </section>

      <ol className="welcome-steps plain-list">
        <li>
          <h2>Bring a file, or ask by poll</h2>
          <p>
            Drop in a form export or a spreadsheet, and see what was understood before anything is saved. Or
            send everyone a private link on which to rank the places.
          </p>
        </li>
        <li>
          <h2>Get a checked answer</h2>
          <p>
            Every answer is checked before you see it. If no popular allocation exists, you get the{" "}
            <Term name="least unpopular" /> one that can be found, or a <Term name="lottery" /> that none
            beats on average.
          </p>
        </li>
        <li>
          <h2>Stand behind it</h2>
          <p>
            Answer “Why didn’t I get my first choice?”, try a late change before you accept it, and share the
            result with names hidden.
          </p>
        </li>
      </ol>
    </div>
  );
}
