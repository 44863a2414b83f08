// Pieces that the panel's lists share.
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { outline } from "../canvas/painter";
import { palette } from "../canvas/picture";
import { scene } from "../state/stage";
import { figure } from "../words";

/** An agent as the grid draws it, for use inside an SVG. */
export function AgentMark({
  agent,
  x,
  y,
  radius,
}: {
  agent: number;
  x: number;
  y: number;
  radius: number;
}): JSX.Element {
  const { form = "circle", colour = 0 } = scene.value?.looks[agent] ?? {};
  const fill = palette.value.agents[colour];
  return (
    <>
      {form === "circle" ? (
        <circle cx={x} cy={y} r={radius} fill={fill} />
      ) : (
        <polygon points={outline(form, [x, y, radius, radius]).join(" ")} fill={fill} />
      )}
      <text
        x={x}
        y={y}
        class="number"
        font-size={radius * Math.min(1.25, 2.4 / String(agent).length)}
        fill={palette.value.onAgent}
      >
        {agent}
      </text>
    </>
  );
}

export const AgentBadge = ({ agent }: { agent: number }): JSX.Element => (
  <svg class="badge" viewBox="-12 -12 24 24" role="img" aria-label={`Agent ${agent}`}>
    <AgentMark agent={agent} x={0} y={0} radius={9.5} />
  </svg>
);

interface PagedProps<T> {
  items: T[];
  size: number;
  class: string;
  render: (item: T, index: number) => JSX.Element;
}

/** A list that shows only its beginning until more is asked for. */
export function Paged<T>({ items, size, class: style, render }: PagedProps<T>): JSX.Element {
  const shown = useSignal(size);
  return (
    <div class={style}>
      {items.slice(0, shown.value).map(render)}
      {items.length > shown.value && (
        <button
          type="button"
          class="link"
          onClick={() => {
            shown.value *= 3;
          }}
        >
          Show more of the {figure(items.length)}
        </button>
      )}
    </div>
  );
}
