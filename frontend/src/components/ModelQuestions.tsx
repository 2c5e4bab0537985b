import type { Model } from "@/api";
import { Choices } from "./Field";

interface Props {
  value: Model;
  onChange: (model: Model) => void;
  /** Why "the places rank people" cannot be chosen, if it cannot. */
  twoSidedUnavailable?: string;
}

/** Choose the model without having to know its name. */
export function ModelQuestions({ value, onChange, twoSidedUnavailable }: Props) {
  return (
    <div className="stack">
      <Choices
        legend="Do the places rank people?"
        value={value === "two-sided" ? "yes" : "no"}
        onChange={(answer) => onChange(answer === "yes" ? "two-sided" : "one-sided")}
        options={[
          { value: "no", label: "No, only people rank", hint: "A place takes anyone who lists it." },
          {
            value: "yes",
            label: "Yes, both sides rank",
            hint: twoSidedUnavailable ?? "Each seat votes for the person it prefers.",
            disabled: twoSidedUnavailable !== undefined,
          },
        ]}
      />
      {value !== "two-sided" && (
        <Choices<Model>
          legend="Does an empty place count?"
          value={value}
          onChange={onChange}
          options={[
            { value: "one-sided", label: "No, only people vote", hint: "Nobody minds an empty seat." },
            {
              value: "indifferent-jobs",
              label: "Yes, places want to be filled",
              hint: "Each seat votes for being filled, by anyone.",
            },
          ]}
        />
      )}
    </div>
  );
}
