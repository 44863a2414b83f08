// The panel's controls for the work on stage, with the rarer ones folded away.
import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { currentStep } from "../lessons/progress";
import { Section } from "../shell/controls";
import { isSolving } from "../state/answers";
import { tab, work } from "../state/document";
import { motion } from "../state/stage";
import { figure } from "../words";
import { Agents, Selected } from "./Agents";
import { Clauses, ConstructionOptions, FormulaField, Variables } from "./Formula";
import { GridOptions, Rules, TwoDirections } from "./Grid";
import { Blame, Conflicts } from "./Problems";
import { Snippet } from "./Snippet";
import { Solving } from "./Solving";

const kind = computed(() => work.value.kind);
const isExercise = computed(() => work.value.exercise);
const faults = computed(() => motion.value?.faultCount ?? 0);

export function WorkPanel(): JSX.Element {
  const inLesson = tab.value === "lessons";
  const { until = {}, solution } = currentStep.value?.task ?? {};
  const changesOrder = solution?.kind === "reduction" && solution.order;
  const isAskedAbout = !changesOrder && ["layout", "objective", "teams"].some((fact) => fact in until);
  const construction = kind.value === "reduction" && !isExercise.value && (
    <Section title="Construction" open>
      <ConstructionOptions />
    </Section>
  );
  return (
    <>
      {isAskedAbout && construction}
      {kind.value === "reduction" && (
        <div class="stack">
          <FormulaField />
          <Variables />
        </div>
      )}
      {kind.value === "two" && !isExercise.value && <TwoDirections />}
      <Selected />
      <div>
        <Blame />
        {kind.value === "reduction" ? (
          <>
            <Section title="Clauses" open={!inLesson}>
              <Clauses />
            </Section>
            {!isAskedAbout && construction}
          </>
        ) : (
          <>
            <Section title="Moves and conflicts" open={kind.value === "sandbox"}>
              <Rules />
            </Section>
            {!isExercise.value && (
              <Section title="Grid" open={kind.value === "sandbox" && !inLesson}>
                <GridOptions />
              </Section>
            )}
            <Section title="Agents">
              <Agents />
            </Section>
          </>
        )}
        {faults.value > 0 && (
          <Section title={`Faults of the plan (${figure(faults.value)})`} open={!inLesson}>
            <Conflicts />
          </Section>
        )}
        {!isExercise.value && (
          <Section title="Solving" open={isSolving.value}>
            <Solving />
          </Section>
        )}
        <Section title="In Python">
          <Snippet />
        </Section>
      </div>
    </>
  );
}
