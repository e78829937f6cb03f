import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Button, Command, Field, Pot, View } from "../protocol";

export type Send = (command: Command) => void;

const KEY_SIGNS: Record<string, string> = { ArrowLeft: "←", ArrowRight: "→" };
const DOUBLE_TAP_MS = 300;
/** When a tap last led on to another screen. */
let ledOn = -Infinity;

/** One that cannot be used keeps the focus, which a disabled one would lose. */
export function Action({ button, send, kind = "" }: { button: Button; send: Send; kind?: string }) {
  const { label, tip, command, key, is_on, colour } = button;
  const tapped = useRef(-Infinity);
  const press = ({ detail, timeStamp }: MouseEvent) => {
    // The second half of a double tap would answer the next question unheard, or hit whatever button has moved
    // under the finger. A key gives no `detail`.
    const leadsOn = detail > 0 && ["main", "choice"].includes(kind);
    const since = timeStamp - (detail > 1 ? ledOn : tapped.current);
    if (!command || (detail > 0 && since < DOUBLE_TAP_MS)) return;
    if (leadsOn) ledOn = tapped.current = timeStamp;
    send(command);
  };
  return (
    <button
      class={`${kind} ${colour.toLowerCase()}`}
      title={tip || undefined}
      aria-label={kind === "lesson" ? tip : undefined}
      aria-pressed={is_on ?? undefined}
      aria-disabled={!command}
      aria-keyshortcuts={key ?? undefined}
      onClick={press}
    >
      <span>{label}</span>
      {key && <kbd aria-hidden="true">{KEY_SIGNS[key] ?? key.charAt(0).toUpperCase() + key.slice(1)}</kbd>}
    </button>
  );
}

export function Actions({
  buttons,
  send,
  kind,
  name,
}: {
  buttons: Button[];
  send: Send;
  kind: string;
  name: string;
}) {
  if (buttons.length === 0) return null;
  return (
    <div class={`row ${kind}-row`} role="group" aria-label={name}>
      {buttons.map((button, place) => (
        <Action key={place} button={button} send={send} kind={kind} />
      ))}
    </div>
  );
}

export function Choice({ field, send }: { field: Field; send: Send }) {
  const { name, tip, shown, is_on, choices } = field;
  const id = useId();
  const pick = (place: number) => choices[place] && send(choices[place][1]);
  const place = choices.findIndex(([label]) => label === shown);
  return (
    <div class="field" title={tip || undefined}>
      <label for={id}>{name}</label>
      {is_on !== null ? (
        <input id={id} type="checkbox" role="switch" checked={is_on} onChange={() => pick(0)} />
      ) : (
        <select
          id={id}
          value={place}
          disabled={choices.length === 0}
          onChange={(e) => pick(+e.currentTarget.value)}
        >
          {place < 0 && <option value={-1}>{shown}</option>}
          {choices.map(([label], place) => (
            <option key={label} value={place}>
              {label}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}

export function Name({ view: { name, is_name_fixed }, send }: { view: View; send: Send }) {
  const input = useRef<HTMLInputElement>(null);
  // Not while it is typed in, as the session trims it.
  useLayoutEffect(() => {
    if (input.current && input.current !== document.activeElement) input.current.value = name;
  });
  return (
    <label class="field">
      Your name{is_name_fixed && " (go back to the start page to change it)"}
      <input
        ref={input}
        placeholder="First and last name"
        autocomplete="name"
        maxLength={60}
        disabled={is_name_fixed}
        onInput={(event) => send({ type: "SetName", name: event.currentTarget.value })}
      />
    </label>
  );
}

export function Volume({
  volume: [least, db, most],
  send,
}: {
  volume: [number, number, number];
  send: Send;
}) {
  return (
    <label class="field">
      Volume
      <input
        type="range"
        min={least}
        max={most}
        value={db}
        aria-valuetext={`${db} decibels`}
        style={{ "--filled": (db - least) / (most - least) }}
        onInput={(event) => send({ type: "SetVolume", db: event.currentTarget.valueAsNumber })}
      />
    </label>
  );
}

/** The detent next to `value`, or `value` at an end. */
export function neighbour(detents: number[], value: number, isUp: boolean): number {
  return (isUp ? detents.find((own) => own > value) : detents.filter((own) => own < value).pop()) ?? value;
}

export function WidthPot({ pot, send }: { pot: Pot; send: Send }) {
  const { name, readout, detents, ticks, reference, is_enabled } = pot;
  // Where the user has put it, until the session answers.
  const [moved, setMoved] = useState<{ pot: Pot; value: number }>();
  const value = moved?.pot === pot ? moved.value : pot.value;
  const isDragged = useRef(false);
  const ends = [...detents, ...ticks.map(([tick]) => tick)];
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const share = (own: number) => (own - least) / (most - least);
  const move = (wanted: number) => {
    const nearest = detents.reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a));
    // A key or a screen reader takes a small step, which has to reach the next detent.
    const next =
      nearest === value && !isDragged.current ? neighbour(detents, value, wanted > value) : nearest;
    setMoved({ pot, value: is_enabled ? next : value });
    if (is_enabled && next !== value) send({ type: "SetAnswer", value: next });
  };
  return (
    <div class="pot panel">
      <label for="pot">{name}</label>
      <div class="track">
        <input
          id="pot"
          type="range"
          step="any"
          min={least}
          max={most}
          value={value}
          aria-valuetext={readout}
          aria-disabled={!is_enabled}
          style={{ "--filled": share(value) }}
          onPointerDown={() => (isDragged.current = true)}
          onKeyDown={() => (isDragged.current = false)}
          onChange={() => (isDragged.current = false)}
          onInput={(event) => move(event.currentTarget.valueAsNumber)}
        />
        {reference !== null && <i class="mark" style={{ "--at": share(reference) }} />}
        {ticks.map(([tick, label]) => (
          <small key={tick} aria-hidden="true" style={{ "--at": share(tick) }}>
            {label}
          </small>
        ))}
      </div>
      <strong aria-hidden="true">{readout}</strong>
    </div>
  );
}

interface PickerProps {
  accept: string;
  multiple?: boolean;
  onPick: (files: File[]) => void;
  children: ComponentChildren;
}

export function FilePicker({ accept, multiple, onPick, children }: PickerProps) {
  const pick = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    const files = [...(input.files ?? [])];
    // So that the same file can be picked again.
    input.value = "";
    if (files.length > 0) onPick(files);
  };
  return (
    <label class="button">
      {children}
      <input class="unseen" type="file" accept={accept} multiple={multiple} onChange={pick} />
    </label>
  );
}
