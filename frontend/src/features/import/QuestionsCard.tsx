import { ArrowDown, ArrowUp, CalendarDays } from "lucide-react";
import { useState } from "react";
import type { ReaderQuestion } from "@/api";
import { Badge, Button, Card, Checkbox, Choices, IconButton, Name } from "@/components";
import { joinNames } from "@/lib";
import type { Options } from "./api";
import { sentence } from "./Outcome";

interface Props {
  questions: ReaderQuestion[];
  disabled: boolean;
  onAnswer: (options: Options) => void;
}

/** What the file leaves open: first what must be answered, then what was assumed. */
export function QuestionsCard({ questions, disabled, onAnswer }: Props) {
  if (questions.length === 0) return null;
  const open = questions.filter(({ answer }) => answer === null);
  const manyFiles = new Set(questions.map(({ place }) => place)).size > 1;
  return (
    <Card
      title={open.length ? "What does the file mean?" : "How it was read"}
      description={open.length ? undefined : "Change any answer that is wrong."}
    >
      {[...open, ...questions.filter(({ answer }) => answer !== null)].map((question) => {
        const { key, text, place, answer, assumed, choices, slots = [] } = question;
        const legend = (
          <>
            {text} {answer !== null && assumed && <Badge tone="info">Assumed</Badge>}
            {manyFiles && (
              <span className="field-hint">
                <Name>{place}</Name>
              </span>
            )}
          </>
        );
        return question.ordered ? (
          <fieldset key={JSON.stringify(question)}>
            <legend>{legend}</legend>
            <Ordering
              question={question}
              disabled={disabled}
              onDone={(order) => onAnswer({ [key]: order })}
            />
          </fieldset>
        ) : (
          <div className="stack tight" key={key + place}>
            <Choices
              legend={legend}
              value={answer?.[0] ?? null}
              options={choices.map(({ value, label, preview = [], evidence = [] }) => ({
                value,
                hint: preview.length + evidence.length > 0 && (
                  <Candidate lists={preview} evidence={evidence} />
                ),
                label: key === "sheet" ? label : label.charAt(0).toUpperCase() + label.slice(1),
              }))}
              onChange={(value) =>
                disabled || onAnswer({ [key]: key === "choice_columns" ? [value] : value })
              }
            />
            {slots.length > 0 && (
              <div className="row">
                <Button
                  icon={CalendarDays}
                  disabled={disabled}
                  onClick={() => onAnswer({ time_slots: true })}
                >
                  Read them all, as time slots
                </Button>
                <span className="muted small">
                  Each person then gets a place in each: <Name>{joinNames(slots)}</Name>.
                </span>
              </div>
            )}
          </div>
        );
      })}
    </Card>
  );
}

/** The first people's lists under one answer, and what speaks for and against it. */
function Candidate({ lists, evidence }: { lists: string[]; evidence: string[] }) {
  return (
    <span className="import-candidate">
      {lists.map((list, at) => (
        <span className="import-list" key={at}>
          <Name>{list}</Name>
        </span>
      ))}
      {evidence.length > 0 && <span>{sentence(evidence.join("; "))}</span>}
    </span>
  );
}

function Ordering({
  question,
  disabled,
  onDone,
}: {
  question: ReaderQuestion;
  disabled: boolean;
  onDone: (order: string[]) => void;
}) {
  const all = question.choices.map(({ value }) => value);
  const given = question.answer?.filter((word) => all.includes(word)) ?? all;
  const [order, setOrder] = useState([...given, ...all.filter((word) => !given.includes(word))]);
  const [refused, setRefused] = useState(all.filter((word) => !given.includes(word)));
  const wanted = order.filter((word) => !refused.includes(word));
  const changed = JSON.stringify(wanted) !== JSON.stringify(question.answer);

  function move(from: number, to: number) {
    if (to < 0 || to >= order.length) return;
    setOrder(order.map((word, at) => (at === to ? order[from] : at === from ? order[to] : word)));
  }

  return (
    <div className="stack tight">
      <p className="field-hint">Best at the top. Untick an answer that means “not this one”.</p>
      <ol className="import-order">
        {order.map((word, at) => (
          <li className="row between" key={word}>
            <Checkbox
              label={<Name>{word}</Name>}
              checked={!refused.includes(word)}
              onChange={(on) =>
                setRefused(on ? refused.filter((other) => other !== word) : [...refused, word])
              }
            />
            <span className="nowrap">
              <IconButton icon={ArrowUp} label={`Move ${word} up`} onClick={() => move(at, at - 1)} />
              <IconButton icon={ArrowDown} label={`Move ${word} down`} onClick={() => move(at, at + 1)} />
            </span>
          </li>
        ))}
      </ol>
      {changed && (
        <div className="row">
          <Button disabled={disabled || wanted.length === 0} onClick={() => onDone(wanted)}>
            Use this order
          </Button>
        </div>
      )}
    </div>
  );
}
