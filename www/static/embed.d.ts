/** A request as docs/json.md describes it. */
export interface PrepayRequest {
  question: string;
  [field: string]: unknown;
}

export interface PrepayLoan {
  amount: number;
  rate_pct: number;
  /** As in 2026-12-01. */
  paid_out: string;
  fixed_years: number;
  repayment:
    | { type: "annuity"; initial_pct?: number; instalment?: number; term_years?: number }
    | { type: "linear"; initial_pct?: number; term_years?: number }
    | { type: "interest_only" };
  [field: string]: unknown;
}

export interface PrepayValueRequest extends PrepayRequest {
  question: "value";
  loan: PrepayLoan;
}

export interface PrepayAnswer {
  [field: string]: unknown;
}

export interface PrepayValueAnswer extends PrepayAnswer {
  optimal_rule: {
    value: number;
    value_as_rate_pct: number;
    simulated_value: number;
    std_error: number;
    exercise_chance_pct: number;
    triggers: { from: string; term_months: number; rate_pct: number | null; chance_pct: number }[];
  };
  threshold_rule: { threshold_pct: number; value: number; std_error: number; loss_against_optimal: number };
  dates: { first_notice: string; first_end: string; last_day_to_pay: string; fix_ends: string; no_option: string | null };
}

/** What `calculate` rejects with. A refused request has the `field` at fault. */
export interface PrepayError extends Error {
  field?: string;
}

/** Fired when a view has finished a main result. `request.question` says which. */
export type PrepayResultEvent = CustomEvent<{ request: PrepayRequest; answer: PrepayAnswer }>;

export interface PrepayCalculator extends HTMLElement {
  calculate(request: PrepayValueRequest): Promise<PrepayValueAnswer>;
  calculate(request: PrepayRequest): Promise<PrepayAnswer>;
  addEventListener(type: "result", listener: (event: PrepayResultEvent) => void, options?: boolean | AddEventListenerOptions): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | AddEventListenerOptions): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "prepay-calculator": PrepayCalculator;
  }
}
