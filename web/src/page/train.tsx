import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Screen, View } from "../protocol";
import {
  Action,
  Actions,
  Choice,
  FilePicker,
  Name,
  neighbour,
  type Send,
  Volume,
  WidthPot,
} from "./controls";
import { saveText } from "./files";
import { chooseSong } from "./song";
import { StageView } from "./stage";
import type { Trainer } from "./trainer";

function HandIn({ file }: { file: Parameters<typeof saveText>[0] }) {
  const [isSaved, setSaved] = useState(false);
  const save = () => {
    saveText(file);
    setSaved(true);
  };
  return (
    <>
      <button class="purple" onClick={save}>
        Save the file to hand in
      </button>
      {isSaved && <p class="muted">It is among your downloads. Send it to your teacher.</p>}
    </>
  );
}

/** The plugin's keys, wherever the focus is, unless the control that has it needs them. */
function press(event: KeyboardEvent, screen: Screen, send: Send): void {
  const isIn = (controls: string) => (event.target as Element).closest(controls) !== null;
  if (event.ctrlKey || event.metaKey || event.altKey || isIn("dialog, select")) return;
  const { listen, choices, pot, main } = screen;
  const isArrow = event.key === "ArrowLeft" || event.key === "ArrowRight";
  let command;
  if (event.key === "Enter") {
    if (event.repeat) event.preventDefault();
    if (!event.repeat && !isIn("button, a, [type=file]")) command = main?.command;
  } else if (isIn(isArrow ? "input" : "input:not([type])")) {
    return;
  } else if (isArrow && pot?.is_enabled) {
    command = {
      type: "SetAnswer",
      value: neighbour(pot.detents, pot.value, event.key === "ArrowRight"),
    } as const;
  } else if (!event.repeat) {
    command = [...listen, ...choices].find(
      ({ key }) => key?.toLowerCase() === event.key.toLowerCase(),
    )?.command;
  }
  if (!command) return;
  event.preventDefault();
  send(command);
}

export function Train({ trainer, view, screen }: { trainer: Trainer; view: View; screen: Screen }) {
  const { send } = trainer;
  const { stage, pot, answered, hand_in, main } = screen;
  const title = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent) => press(event, screen, send);
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [screen]);
  useLayoutEffect(() => {
    scrollTo(0, 0);
    // The pressed button may mean something else on the new page.
    if (!document.activeElement?.matches(".main, #pot, nav *, dialog *")) title.current?.focus();
    // Not sooner, as Firefox asks the user.
    if (screen.id === "summary") void navigator.storage?.persist?.();
  }, [screen.id]);

  return (
    <div class={`train ${stage ? "" : "plain-page"} ${screen.id === "start" ? "start" : ""}`}>
      <div class="heading">
        <Actions buttons={screen.switches} send={send} kind="switch" name="Kind of training" />
        <h1 ref={title} tabIndex={-1}>
          {screen.title}
        </h1>
        {screen.kicker && <p class="kicker">{screen.kicker}</p>}
        {answered && <progress aria-label="Questions answered" value={answered[0]} max={answered[1]} />}
      </div>
      {stage && <StageView stage={stage} />}
      <div class="controls">
        <Actions buttons={screen.lessons} send={send} kind="lesson" name="Lessons" />
        <Actions buttons={screen.listen} send={send} kind="listen" name="Listen" />
        <Actions buttons={screen.choices} send={send} kind="choice" name="Choose" />
      </div>
      {pot && <WidthPot pot={pot} send={send} />}
      <div class="details">
        {screen.text.map((text, place) => (
          <p key={place}>{text}</p>
        ))}
        {screen.chart && <div class="report" dangerouslySetInnerHTML={{ __html: screen.chart }} />}
        {screen.fields.map((field) => (
          <Choice key={field.name} field={field} send={send} />
        ))}
        {screen.offers_song && (
          <FilePicker accept="audio/*,.flac,.m4a" onPick={([file]) => file && void chooseSong(trainer, file)}>
            Use a song of your own…
          </FilePicker>
        )}
        {screen.figures.length > 0 && (
          <dl class="figures">
            {screen.figures.map(([name, value], place) => (
              <div key={place}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        )}
        {screen.asks_name && <Name view={view} send={send} />}
        {screen.offers_volume && <Volume volume={view.volume} send={send} />}
        {screen.warning && <p class="warning">{screen.warning}</p>}
        {hand_in && <HandIn file={hand_in} />}
        <Actions buttons={screen.others} send={send} kind="other" name="More" />
      </div>
      <div class="last">{main && <Action button={{ ...main, key: "Enter" }} send={send} kind="main" />}</div>
    </div>
  );
}
