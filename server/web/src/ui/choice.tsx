import type { VNode } from "preact";
import { useId } from "preact/hooks";

export interface Option<T extends string> {
  value: T;
  label: string;
  hint?: string;
}

interface Props<T extends string> {
  label: string;
  options: readonly Option<T>[];
  value: unknown;
  onChange: (value: T) => void;
  /** A row of buttons, or a box for each option with its explanation. */
  look?: "segments" | "boxes";
}

/** Radio buttons. */
export function Choice<T extends string>({
  label,
  options,
  value,
  onChange,
  look = "segments",
}: Props<T>): VNode {
  const name = useId();
  return (
    <div class={look} role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option.value}>
          <input
            type="radio"
            name={name}
            checked={option.value === value}
            onChange={() => onChange(option.value)}
          />
          <span>
            <b>{option.label}</b> {option.hint && <span class="hint">{option.hint}</span>}
          </span>
        </label>
      ))}
    </div>
  );
}
