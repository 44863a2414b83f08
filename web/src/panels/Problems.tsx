// What goes wrong, and where: a plan's faults, and the meetings behind a no. A click goes there.
import type { JSX } from "preact";
import { momentOf } from "../canvas/tracks";
import type { Fault, Reason } from "../python/protocol";
import { Section } from "../shell/controls";
import { answer } from "../state/answers";
import { pointing } from "../state/highlight";
import { goTo } from "../state/playback";
import { motion } from "../state/stage";
import { capital, figure, showCell, splitReason } from "../words";
import { AgentBadge, Paged } from "./lists";

export function Conflicts(): JSX.Element {
  const { faults = [], faultCount = 0 } = motion.value ?? {};
  const row = (fault: Fault, index: number): JSX.Element => (
    <button
      key={index}
      type="button"
      class="entry"
      data-testid="fault"
      {...pointing({ agent: fault.agents[0] ?? 0 })}
      onClick={() => goTo(momentOf(fault), fault.cell)}
    >
      {capital(fault.text)} <small>{fault.kind}</small>
    </button>
  );
  return (
    <>
      <Paged items={faults} size={8} class="list" render={row} />
      {faultCount > faults.length && (
        <small>These are the first {figure(faults.length)}. The command `mapflab check` lists all.</small>
      )}
    </>
  );
}

export function Blame(): JSX.Element | null {
  const meetings = answer.value?.reason?.meetings;
  if (!meetings?.length) return null;
  const row = ({ agents, cell, time }: Reason["meetings"][number], index: number): JSX.Element => (
    <button
      key={index}
      type="button"
      class="entry row"
      data-testid="meeting"
      onClick={() => goTo(time, cell)}
    >
      {agents.slice(0, 6).map((agent) => (
        <AgentBadge key={agent} agent={agent} />
      ))}
      at {showCell(cell)}, time {figure(time)}
    </button>
  );
  return (
    <Section title="Where shortest paths meet (rings)" open>
      <p class="note">{splitReason(answer.value?.reason?.text ?? "")[1]}</p>
      <Paged items={meetings} size={3} class="list" render={row} />
    </Section>
  );
}
