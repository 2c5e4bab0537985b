import type { BallotBooking, BallotResult, PollBallot } from "@/api";
import { Verdict } from "@/components/Notice";
import { ordinal } from "@/lib/format";

const REASONS_SHOWN = 5;
const percent = new Intl.NumberFormat("en", { style: "percent", maximumFractionDigits: 1 });

function chanceText(chance: number): string {
  if (chance < 0.001) return "under 0.1%";
  return chance > 0.999 && chance < 1 ? "over 99.9%" : percent.format(chance);
}

/** One person’s place, and why it is not a higher one. */
export function Result({ ballot, result }: { ballot: PollBallot; result: BallotResult }) {
  const { place, rank, missed, chances } = result;
  if (result.timetable) return <Timetable result={result} bookings={result.timetable} />;
  const about = ballot.options.find(({ name }) => name === place);
  return (
    <>
      <Verdict
        tone={place === null ? "warn" : rank ? "good" : "info"}
        sentence={
          place === null ? (
            "You have not been given a place."
          ) : (
            <>
              Your place: <bdi>{place}</bdi>
            </>
          )
        }
      >
        <p>
          {rank && `It was your ${ordinal(rank)} choice.`} {result.summary}
        </p>
        {about?.supervisor && about.supervisor !== place && (
          <p>
            Supervisor: <bdi>{about.supervisor}</bdi>
          </p>
        )}
        {about?.description && (
          <p className="ballot-text" dir="auto">
            {about.description}
          </p>
        )}
      </Verdict>
      {missed.length > 0 && (
        <section className="card">
          <h2>{rank ? "Why not a higher choice?" : "Why not one of your choices?"}</h2>
          <AllReasons missed={missed} />
        </section>
      )}
      {chances && (
        <section className="card">
          <h2>Your chances before the draw</h2>
          <dl className="ballot-chances">
            {chances.map(({ place, chance }, index) => (
              <div key={index}>
                <dt dir="auto">{place ?? "No place"}</dt>
                <dd className="number">{chanceText(chance)}</dd>
              </div>
            ))}
          </dl>
        </section>
      )}
      {result.method && <p className="muted">{result.method}</p>}
    </>
  );
}

function Timetable({ result, bookings }: { result: BallotResult; bookings: BallotBooking[] }) {
  const slots = bookings.some(({ slot }) => slot !== null);
  const explained = bookings.filter(({ missed }) => missed.length > 0);
  const sentence =
    result.place === null ? "You have not been given a place." : slots ? "Your timetable" : "Your places";
  return (
    <>
      <Verdict tone={result.place === null || result.summary ? "warn" : "good"} sentence={sentence}>
        <ul className="plain-list stack tight">
          {bookings
            .filter(({ place }) => slots || place !== null)
            .map(({ slot, place, rank, leftover }, index) => (
              <li key={index}>
                {slot !== null && (
                  <>
                    <bdi>{slot}</bdi>:{" "}
                  </>
                )}
                <bdi className="ballot-name">{place ?? "No place"}</bdi>{" "}
                {place !== null && (
                  <span className="muted">
                    (
                    {leftover
                      ? "a seat that was free"
                      : rank
                        ? `your ${ordinal(rank)} choice`
                        : "given by the organiser"}
                    )
                  </span>
                )}
              </li>
            ))}
        </ul>
        {result.summary && <p>{result.summary}</p>}
      </Verdict>
      {explained.length > 0 && (
        <section className="card">
          <h2>Why not a higher choice?</h2>
          {explained.map(({ slot, place, missed }, index) => (
            <div className="stack tight" key={index}>
              <h3 className="ballot-round">
                <bdi>{slot ?? (place === null ? "Where you got no place" : `Instead of ${place}`)}</bdi>
              </h3>
              <AllReasons missed={missed} />
            </div>
          ))}
        </section>
      )}
      <p className="muted">{result.method}</p>
    </>
  );
}

function AllReasons({ missed }: Pick<BallotResult, "missed">) {
  return (
    <>
      <Reasons missed={missed.slice(0, REASONS_SHOWN)} />
      {missed.length > REASONS_SHOWN && (
        <details>
          <summary>The other {missed.length - REASONS_SHOWN}</summary>
          <Reasons missed={missed.slice(REASONS_SHOWN)} />
        </details>
      )}
    </>
  );
}

function Reasons({ missed }: Pick<BallotResult, "missed">) {
  return (
    <dl className="stack">
      {missed.map(({ place, rank, reason }) => (
        <div key={place}>
          <dt>
            <bdi className="ballot-name">{place}</bdi> <span className="muted">({ordinal(rank)} choice)</span>
          </dt>
          <dd>{reason}</dd>
        </div>
      ))}
    </dl>
  );
}
