// Deciding and solving. An answer is tied to its problem, and shows only while that problem is on stage.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { type Call, call, python } from "../python/client";
import { sameFields } from "../python/follow";
import type { Answer, Objective, Problem, Progress, Question } from "../python/protocol";
import { problem } from "./derived";
import { adjust, formulaWork, gridWork, openings, work } from "./document";
import { reportError, warn } from "./notices";
import { playing, preferred, time, treeStep } from "./view";

const SMALL = { cells: 64 * 64, agents: 40, seconds: 2 };
const REMEMBERED = 12;

export interface Run extends Progress {
  question: Question;
  /** Started by an edit, not by a button. */
  automatic: boolean;
  /** The bounds so far, by the seconds since the start. */
  history: { at: number; bestBound: number | null; cost: number | null }[];
}

export const settings = {
  objective: signal<Objective>("flowtime"),
  fast: signal(false),
  timeLimit: signal(60),
};

export interface Known {
  problem: Problem;
  answer: Answer & Pick<Run, "automatic">;
  history: Run["history"];
}

/** The latest answers, the newest first. */
export const known = signal<Known[]>([]);
const entry = computed(() =>
  work.value.exercise ? undefined : known.value.find((held) => sameFields(held.problem, problem.value)),
);

export const answer = computed(() => entry.value?.answer ?? null);
export const run = signal<Run | null>(null);
/** Is the search under way, or else the answer on show, for an objective? */
export const isSolving = computed(
  () => (run.value?.question ?? answer.value?.question ?? "decide") !== "decide",
);
export const boundsHistory = computed(() => run.value?.history ?? entry.value?.history ?? []);

let job: Call<Answer> | null = null;

function advanced(before: Run, progress: Progress, at: number): Run {
  const last = before.history.at(-1);
  const bestBound = progress.bestBound ?? last?.bestBound ?? null;
  const cost = progress.cost ?? last?.cost ?? null;
  const isNews = bestBound !== (last?.bestBound ?? null) || cost !== (last?.cost ?? null);
  const history = isNews ? [...before.history, { at, bestBound, cost }] : before.history;
  return { question: before.question, automatic: before.automatic, ...progress, bestBound, cost, history };
}

async function start(question: Question, automatic: boolean): Promise<void> {
  abandon();
  const asked = problem.peek();
  const began = performance.now();
  const fast = !automatic && question !== "decide" && settings.fast.peek();
  const timeLimit = automatic ? SMALL.seconds : settings.timeLimit.peek();
  run.value = { question, automatic, phase: "Starting", history: [] };
  const onProgress = (progress: Progress): void => {
    const before = run.peek();
    if (job === mine && before) run.value = advanced(before, progress, (performance.now() - began) / 1000);
  };
  const mine = call("answer", { problem: asked, question, fast, timeLimit }, { onProgress, onWarning: warn });
  job = mine;
  try {
    const reply = await mine.reply;
    if (job === mine) accept(asked, reply, automatic);
  } catch (error) {
    if (job === mine && !automatic) reportError(error);
  } finally {
    if (job === mine) abandon();
  }
}

export const isOpen = ({ status }: Answer): boolean => status === "unknown" || status === "timeout";

function accept(asked: Problem, reply: Answer, automatic: boolean): void {
  const before = answer.peek();
  if (before && !isOpen(before) && isOpen(reply)) {
    if (gridWork.peek()) adjust({ question: before.question });
    if (!automatic) warn("That search ended without a result, so the earlier answer stands.");
    return;
  }
  const others = known.peek().filter((held) => !sameFields(held.problem, asked));
  const sofar = run.peek()?.history ?? [];
  const end = {
    at: Math.max(reply.seconds, sofar.at(-1)?.at ?? 0),
    bestBound: reply.bestBound,
    cost: reply.cost,
  };
  batch(() => {
    known.value = [
      { problem: asked, answer: { ...reply, automatic }, history: [...sofar, end] },
      ...others,
    ].slice(0, REMEMBERED);
    run.value = null;
    treeStep.value = null;
    if (automatic) return;
    preferred.value = "answer";
    playing.value = false;
    time.value = 0;
  });
}

function abandon(): void {
  job?.cancel();
  job = null;
  run.value = null;
}

export function ask(question: Question): void {
  if (work.peek().exercise) return;
  if (gridWork.peek()) adjust(question === "decide" ? { question } : { question, mode: "motion" });
  void start(question, false);
}

/** The objective that Solve uses: a reduction is built for one. */
export const objective = computed(() => formulaWork.value?.objective ?? settings.objective.value);

/** End the search, and take the best that it has. */
export const stop = (): void => job?.cancel(true);

const automaticQuestion = computed(() => {
  const held = gridWork.value;
  if (!held || held.exercise || python.value.state === "failed") return null;
  const { grid, agents } = held.instance;
  return grid.length * (grid[0]?.length ?? 0) <= SMALL.cells && agents.length <= SMALL.agents
    ? held.question
    : null;
});

const lastQuestion = computed(() => gridWork.value?.question ?? "decide");
effect(() => {
  void openings.value;
  settings.objective.value = "flowtime";
  settings.fast.value = false;
});
effect(() => {
  void openings.value;
  if (lastQuestion.value !== "decide") settings.objective.value = lastQuestion.value;
});

let watched = problem.peek();
effect(() => {
  const [now, question] = [problem.value, automaticQuestion.value];
  void openings.value;
  untracked(() => {
    if (now !== watched) {
      abandon();
      treeStep.value = null;
    }
    watched = now;
    if (question && !job && answer.value?.question !== question) void start(question, true);
  });
});
