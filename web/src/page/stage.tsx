// The listener from above, with the purple width that they set and the orange one that they aim for.

import type { Picture, Stage } from "../protocol";

const LISTENER = [200, 208] as const;
const RING = 188;
const ORANGE = 168;
const PURPLE = 153;

function point(degrees: number, radius: number): [number, number] {
  const angle = (degrees * Math.PI) / 180;
  return [LISTENER[0] + radius * Math.sin(angle), LISTENER[1] - radius * Math.cos(angle)];
}

function arc([from, to]: [number, number], radius: number): string {
  return `M${point(from, radius).join()} A${radius},${radius} 0 0 1 ${point(to, radius).join()}`;
}

function Loudspeaker({ at: [x, y], turn = 0 }: { at: [number, number]; turn?: number }) {
  return (
    <g class="loudspeaker" transform={`translate(${x} ${y}) rotate(${turn})`}>
      <rect x={-9} y={-8} width={18} height={16} rx={3} />
      <circle r={5} />
    </g>
  );
}

function Drawing({ picture }: { picture: Picture }) {
  if (picture.type === "Heights") {
    const bar = (height: number | null, colour: string, half: number) =>
      height !== null && (
        <path class={`bar ${colour}`} d={`M${200 - half},${58 - 32 * height} h${2 * half}`} />
      );
    return (
      <>
        {[26, 90].flatMap((y) => [40, 360].map((x) => <Loudspeaker key={`${x} ${y}`} at={[x, y]} />))}
        <path class="ring" d="M56,26 H344 M56,90 H344" />
        {bar(picture.reference, "orange", 125)}
        {bar(picture.own, "purple", 100)}
      </>
    );
  }
  const angles = picture.type === "Arcs" ? [-60, -30, 0, 30, 60] : [];
  return (
    <>
      <path class="ring" d={arc([-60, 60], RING)} />
      {angles.map((angle) => (
        <Loudspeaker key={angle} at={point(angle, RING)} turn={angle} />
      ))}
      {picture.type === "Targets" ? (
        picture.angles.map((angle, place) => {
          const [cx, cy] = point(angle, RING);
          const isAim = place === picture.aim;
          return <circle key={place} class={isAim ? "aim" : "target"} cx={cx} cy={cy} r={isAim ? 9 : 4} />;
        })
      ) : (
        <>
          {picture.own.map((ends, place) => (
            <g key={place} class="own">
              <path class="fan" d={`${arc(ends, PURPLE)} L${LISTENER.join()}`} />
              <path class="bar purple" d={arc(ends, PURPLE)} />
            </g>
          ))}
          {picture.reference.map((ends, place) => (
            <path key={place} class="bar orange" d={arc(ends, ORANGE)} />
          ))}
        </>
      )}
    </>
  );
}

export function StageView({ stage }: { stage: Stage }) {
  return (
    <div class={`stage panel ${stage.is_dimmed ? "dimmed" : ""}`}>
      <div class="scene">
        <svg viewBox="0 0 400 228" aria-hidden="true">
          <Drawing picture={stage.picture} />
          <g class="listener" transform={`translate(${LISTENER.join()})`}>
            <path d="M-4,-8 L0,-14 L4,-8 M-10,0 a10,10 0 1 0 20,0 a10,10 0 1 0 -20,0" />
            <path class="headphones" d="M-12,-3 v6 a12,11 0 0 0 24,0 v-6" />
          </g>
        </svg>
        <div class="caption">
          <strong>{stage.headline}</strong>
          <p>
            {stage.details.map(([text, colour]) => (
              <span key={colour} class={colour.toLowerCase()}>
                {text}
              </span>
            ))}
          </p>
        </div>
      </div>
      {stage.note && <p class="note">{stage.note}</p>}
    </div>
  );
}
