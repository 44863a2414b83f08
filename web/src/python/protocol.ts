// What the page and mapflab.bridge say to each other.

export type Cell = [x: number, y: number];
export type Objective = "flowtime" | "makespan";
export type Layout = "compact" | "paper" | "crossing";
/** Moves, or a cell for each time step where a plan from a file jumps. */
export type Route = string | Cell[];

export interface Agent {
  start: Cell;
  goal: Cell;
  team?: string;
}

export interface Instance {
  grid: string[];
  agents: Agent[];
  rules: { moves: string; forbid: string[] };
}

export interface Recipe {
  text: string;
  layout: Layout | "auto";
  objective: Objective;
  teams: boolean;
  /** Variable names from left to right; null lets Python find an order. */
  order: string[] | null;
}

export type Problem = Recipe | { instance: Instance };
export type Question = "decide" | Objective;

interface WorkBase {
  /** Given once the work is the user's own, and so is kept in storage. */
  id?: string;
  title: string;
  note: string;
  exercise: boolean;
  plan: Route[] | null;
}

export interface FormulaWork extends WorkBase, Recipe {
  kind: "reduction";
  trues: string[];
}

export interface GridWork extends WorkBase {
  kind: "two" | "sandbox";
  instance: Instance;
  /** Rows of a scenario beyond the chosen number of agents. */
  spare: Agent[];
  /** What is answered again after each edit. */
  question: Question;
  mode: "algorithm" | "motion" | "push";
  diagonalOrder: boolean;
  rightFirst: boolean;
}

export type Work = FormulaWork | GridWork;

/** A rectangle of cells with one role. Clause and variable count from 0, and are -1 for none. */
export type Part = [
  role: string,
  x: number,
  y: number,
  w: number,
  h: number,
  clause: number,
  variable: number,
];

export interface Clause {
  /** DIMACS literals: variable v is v + 1. */
  literals: number[];
  agent: number | null;
  /** Its place in the embedding: 1 above the variables or -1 below, its level, and where its legs stand. */
  comb: { side: number; level: number; legs: number[] } | null;
}

export interface Construction {
  layout: Layout;
  misfit: { text: string; clauses: number[] } | null;
  width: number;
  height: number;
  freeCells: number;
  names: string[];
  order: number[];
  clauses: Clause[];
  parts: Part[];
  agents: Agent[];
  roles: { clause: number; variable: number; sign: number }[];
  remarks: string[];
}

export interface Fault {
  kind: string;
  agents: number[];
  cell: Cell;
  time: number;
  text: string;
}

/** A plan that has been through the validator. */
export interface Motion {
  routes: Route[];
  /** The earliest of them; `faultCount` counts all. */
  faults: Fault[];
  faultCount: number;
  flowtime: number | null;
  makespan: number | null;
  /** On a reduced formula: the variables that are true, and the clauses that this falsifies. */
  trues?: string[];
  falsified?: number[];
}

export interface Reason {
  text: string;
  agents: number[];
  meetings: { agents: number[]; cell: Cell; time: number }[];
}

export interface TreeStep {
  node: number;
  parent: number | null;
  event: "made" | "split" | "bypass" | "dead" | "solution";
  text: string;
  /** When the conflict of a split happens. */
  moment: number;
  cost: number;
  motion: Motion;
}

export interface Answer {
  question: Question;
  status: "yes" | "no" | "unknown" | "optimal" | "feasible" | "infeasible" | "timeout";
  method: string;
  seconds: number;
  lowerBound: number | null;
  bestBound: number | null;
  cost: number | null;
  delta: number | null;
  reason: Reason | null;
  motion: Motion | null;
  /** After a no: each agent on a shortest path of its own, whatever the others do. */
  attempt: Motion | null;
  tree: TreeStep[];
  treeIsCut: boolean;
}

/** One step of the two-direction algorithm, or of pushing a plan into the canonical one. */
export interface Frame {
  text: string;
  agent: number | null;
  /** The paths that this step sets. */
  routes: [agent: number, moves: string][];
  /** Left out where the step keeps the diagonal of the one before. */
  diagonal?: { cells: Cell[]; agents: number[] };
  blocked: Cell[];
  reached: Cell[];
  stuck: boolean;
}

export interface Progress {
  phase: string;
  done?: number;
  total?: number | null;
  bestBound?: number | null;
  cost?: number | null;
}

export interface View {
  time: number;
  folded: boolean;
  sideways: boolean | null;
  paths: boolean | null;
  heat: boolean;
  camera: { x: number; y: number; span: number } | null;
}

export type Facts = Record<string, string | number | boolean | string[] | null>;

export interface LessonStep {
  title: string;
  text: string;
  work: Work;
  table: { head: string[]; rows: { text: string; work: Work | null }[][] } | null;
  plot: boolean;
  task: { ask: string; until: Facts; explanation: string; solution: Work | null } | null;
}

export interface Lesson {
  /** The name in the links of a built-in lesson. */
  name: string | null;
  title: string;
  summary: string;
  steps: LessonStep[];
  /** The file of a lecturer's own lesson, which its links carry. */
  source: string | null;
}

export interface Opened {
  work: Work | null;
  /** A plan that came without an instance, for the work on stage. */
  plan: Route[] | null;
  view: View | null;
  lesson: Lesson | null;
  step: number;
}

export interface Jobs {
  reduce: [Recipe, Construction];
  assign: [{ problem: Problem; trues: string[] }, Motion];
  check: [{ problem: Problem; plan: Route[] }, Motion];
  bounds: [{ problem: Problem }, Record<Objective, number | null>];
  delays: [{ problem: Problem; plan: Route[] }, number[]];
  answer: [{ problem: Problem; question: Question; fast: boolean; timeLimit: number }, Answer];
  steps: [{ instance: Instance; diagonalOrder: boolean; rightFirst: boolean }, Frame[]];
  pushes: [{ instance: Instance; plan: Route[] }, Frame[]];
  heat: [{ agents: Agent[]; plan: Route[] }, { cells: number[]; most: number }];
  sizes: [{ clauses: number[] }, Record<"paper" | "compact", number[]>];
  surprise: [{ kind: Work["kind"]; seed: number }, Work];
  unfold: [{ work: Work }, Work];
  open: [{ names: string[]; work: Work }, Opened];
  link: [{ work: Work; view: View; lesson: string | null; step: number }, string];
  write: [{ work: Work; format: string; stem: string }, { name: string; text: string }[]];
  snippet: [{ work: Work; question: Question; fast: boolean }, string];
}
