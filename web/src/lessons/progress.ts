// Where the reader is in a lesson, and whether the step's question has been answered.
import { batch, computed, effect, signal } from "@preact/signals";
import { boot } from "../boot";
import type { Facts, Lesson, Work } from "../python/protocol";
import { answer, ask, known } from "../state/answers";
import { construction, frames, ownMotion, stepping } from "../state/derived";
import { closeLesson, doc, formulaWork, gridWork, openings, openWork, tab, work } from "../state/document";
import { duration } from "../state/stage";
import { time } from "../state/view";

export const currentStep = computed(() => {
  const { lesson } = doc.value;
  return (tab.value === "lessons" && lesson?.content.steps[lesson.step]) || null;
});

export function openStep(content: Lesson, step: number): void {
  const opened = content.steps[step];
  if (!opened) return;
  batch(() => {
    known.value = []; // An answer from an earlier step would spoil this one's question.
    openWork(opened.work, { lesson: { content, step } });
  });
}

/** Put other work on stage, and stay on the step. */
export function tryOut(other: Work): void {
  const { lesson } = doc.peek();
  if (lesson) openWork(other, { lesson });
}

/** Put a question's solution on stage. A formula's grid is not decided unasked, so that is done too. */
export function showSolution(solution: Work, until: Facts): void {
  tryOut(solution);
  if (solution.kind !== "reduction") return;
  if ("delta" in until) ask(solution.objective);
  else if ("answer" in until || "status" in until) ask("decide");
}

export const nextLesson = computed(() => {
  const index = boot.lessons.findIndex(({ name }) => name === doc.value.lesson?.content.name);
  return index < 0 ? undefined : boot.lessons[index + 1];
});

export function turnPage(by: 1 | -1): void {
  const { lesson } = doc.peek();
  const following = nextLesson.peek();
  if (!lesson) return;
  if (lesson.content.steps[lesson.step + by]) openStep(lesson.content, lesson.step + by);
  else if (by > 0 && following) openStep(following, 0);
  else if (by > 0) closeLesson();
}

const isAtEnd = computed(() => duration.value > 0 && time.value >= duration.value);

/** What a question can ask for. docs/lessons.md lists these, and mapflab.bridge.lessons checks their names. */
const facts = computed((): Facts => {
  const [found, own, formula, grid] = [answer.value, ownMotion.value, formulaWork.value, gridWork.value];
  const combs = construction.current.value?.clauses;
  const settled = { yes: "yes", no: "no", optimal: found?.delta ? "no" : "yes", infeasible: "no" };
  const isAboutFlowtime = found && (found.question !== "makespan" || found.status === "infeasible");
  return {
    answer: (isAboutFlowtime && settled[found.status as keyof typeof settled]) || null,
    status: found?.status ?? null,
    delta: found?.question === "flowtime" ? found.delta : null,
    trues: formula?.trues.toSorted().join(" ") ?? null,
    levels: combs ? 1 + combs.reduce((deepest, { comb }) => Math.max(deepest, comb?.level ?? -1), -1) : null,
    valid: own && own.faultCount === 0,
    fault: own?.faults.map(({ kind }) => kind) ?? [],
    flowtime: own?.flowtime ?? null,
    makespan: own?.makespan ?? null,
    satisfied: own?.falsified ? own.falsified.length === 0 : null,
    layout: construction.current.value?.layout ?? null,
    objective: formula?.objective ?? (found?.question === "decide" ? null : (found?.question ?? null)),
    teams: formula?.teams ?? grid?.instance.agents.some(({ team }) => team !== undefined) ?? null,
    agents: grid?.instance.agents.length ?? construction.current.value?.agents.length ?? null,
    moves: grid?.instance.rules.moves ?? null,
    stuck: stepping.value === "algorithm" ? (frames.value?.at(-1)?.stuck ?? null) : null,
    finished: isAtEnd.value,
    changed: work.value.id !== undefined,
  };
});

/** Once answered, a question stays so while the reader plays on. */
export const isAnswered = signal(false);

let stepSeen: unknown;
effect(() => {
  void openings.value;
  const step = currentStep.value;
  const met = Object.entries(step?.task?.until ?? { never: true }).every(([name, wanted]) => {
    const fact = facts.value[name];
    return Array.isArray(fact) ? fact.includes(String(wanted)) : fact === wanted;
  });
  batch(() => {
    isAnswered.value = met || (step === stepSeen && isAnswered.peek());
    stepSeen = step;
  });
});
