import { ArrowRight, Dices } from "lucide-react";
import { Fragment } from "react";
import { useNavigate } from "react-router";
import {
  accountUrl,
  api,
  useAction,
  useApi,
  useSession,
  type Example,
  type Paged,
  type MadeInstance,
} from "@/api";
import { Button, ButtonLink, ErrorNotice, Loaded, Name, Page, PreferenceList } from "@/components";
import { MODEL_LABELS, plural, useParam } from "@/lib";
import "./examples.css";

const SECTIONS = [
  { key: "everyday", title: "Start here", text: "What an organiser meets in practice." },
  {
    key: "problems",
    title: "The paper’s problems",
    text: "RobustPop implements Koustav De’s “On Robust Popular Matchings with Tie-Bounded Preferences and Stable Matchings with Two-Sided Ties”, which poses these.",
  },
  {
    key: "corrections",
    title: "Where RobustPop departs from the paper",
    text: "Read to the letter, some of its steps give wrong answers. Each of these tiny cases shows one, and the right answer.",
  },
];

export default function ExamplesPage() {
  const query = useApi<Paged<Example>>("examples/", {}, { staleTime: Infinity });
  return (
    <Page
      title="Examples"
      subtitle="Small made-up cases, each with something to show. Opening one puts a copy in your library, to run and to change."
      actions={
        <ButtonLink to="/generate" icon={Dices}>
          Generate a random one
        </ButtonLink>
      }
    >
      <Loaded query={query}>
        {({ results }) =>
          SECTIONS.map(({ key, title, text }) => (
            <section key={key} className="examples-section stack">
              <div>
                <h2>{title}</h2>
                <p className="page-subtitle">{text}</p>
              </div>
              <div className="examples-grid">
                {results
                  .filter(({ section }) => section === key)
                  .map((example) => (
                    <ExampleCard key={example.slug} example={example} />
                  ))}
              </div>
            </section>
          ))
        }
      </Loaded>
    </Page>
  );
}

function ExampleCard({ example }: { example: Example }) {
  const navigate = useNavigate();
  const session = useSession().data;
  const [team] = useParam("team");
  const open = useAction(() => api.post<MadeInstance>(`examples/${example.slug}/`, { team: team || null }), {
    onSuccess: ({ id }) =>
      navigate(`/instances/${id}${example.goal === "popular" ? "" : `?goal=${example.goal}`}`),
  });
  const size = [
    plural(example.agent_count, "person"),
    plural(example.job_count, "place"),
    plural(example.version_names.length, "version"),
  ];
  return (
    <article className="card examples-card" aria-label={example.title}>
      <div className="stack tight">
        <p className="eyebrow">{MODEL_LABELS[example.model]}</p>
        <h3>{example.title}</h3>
        <p className="muted">{example.summary}</p>
      </div>
      {example.preview.length > 0 && (
        <dl className="examples-lists">
          {example.preview.map(({ name, side, lists }) => (
            <Fragment key={`${side} ${name}`}>
              <dt>
                <Name>{name}</Name>
              </dt>
              {lists.map((list, index) => (
                <dd key={index}>
                  {index > 0 && <span className="muted">then </span>}
                  <PreferenceList list={list} />
                </dd>
              ))}
            </Fragment>
          ))}
        </dl>
      )}
      <p className="grow">{example.lesson}</p>
      <ErrorNotice error={open.error} />
      <div className="row between">
        <span className="muted small">{size.join(" · ")}</span>
        {session?.user === null ? (
          <a className="button small" href={accountUrl("login")}>
            Sign in to open
          </a>
        ) : (
          <Button
            size="small"
            busy={open.isPending}
            onClick={() => open.mutate()}
            aria-label={`Open ${example.title}`}
          >
            Open <ArrowRight aria-hidden />
          </Button>
        )}
      </div>
    </article>
  );
}
