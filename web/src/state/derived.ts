// What Python works out from the work on stage, without being asked.
import { computed } from "@preact/signals";
import { boot } from "../boot";
import { follow, stable } from "../python/follow";
import type { Problem, Recipe, Work } from "../python/protocol";
import { formulaWork, gridWork, work } from "./document";

/** Beyond this the algorithm's steps are too many to read. */
export const MOST_AGENTS_TO_STEP = 200;

export function problemOf(held: Work): Problem {
  if (held.kind !== "reduction") return { instance: held.instance };
  const { text, layout, objective, teams, order } = held;
  return { text, layout, objective, teams, order };
}

/** All that an answer depends on. */
export const problem = stable(() => problemOf(work.value));

export const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const isFirstExample = (asked: Problem): boolean => sameJson(asked, problemOf(boot.first.work));

export const construction = follow(
  "reduce",
  () => (formulaWork.value ? (problem.value as Recipe) : null),
  (recipe) => (isFirstExample(recipe) ? boot.first.construction : null),
);

/** The plan that the chosen truth values give. */
export const assigned = follow(
  "assign",
  () => {
    const held = formulaWork.value;
    return held && !held.plan && construction.current.value
      ? { problem: problem.value, trues: held.trues }
      : null;
  },
  (asked) =>
    isFirstExample(asked.problem) && sameJson(asked.trues, boot.first.work.trues) ? boot.first.motion : null,
);

/** The plan that the user drew or opened. */
export const checked = follow("check", () => {
  const { plan } = work.value;
  return plan && { problem: problem.value, plan };
});

export const ownMotion = computed(() => checked.current.value ?? assigned.current.value);

export const bounds = follow("bounds", () =>
  checked.current.value?.faultCount === 0 ? { problem: problem.value } : null,
);

/** What the Two directions view steps through, if it is not playing a plan. */
export const stepping = computed(() => {
  const held = gridWork.value;
  if (held?.kind !== "two" || held.exercise || held.instance.agents.length > MOST_AGENTS_TO_STEP) return null;
  return held.mode === "motion" ? null : held.mode;
});

export const algorithm = follow("steps", () => {
  const held = gridWork.value;
  if (!held || stepping.value !== "algorithm") return null;
  return { instance: held.instance, diagonalOrder: held.diagonalOrder, rightFirst: held.rightFirst };
});

export const pushes = follow("pushes", () => {
  const held = gridWork.value;
  return held?.plan && stepping.value === "push" ? { instance: held.instance, plan: held.plan } : null;
});

export const frames = computed(() => algorithm.current.value ?? pushes.current.value);
