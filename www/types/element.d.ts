// The element's declarations. scripts/lib/types.js puts those of requests and answers before them.

export type PrepayQuestion = keyof PrepayRequests;

/** What `calculate` rejects with. A refused request has the `field` at fault. */
export interface PrepayError extends Error {
  field?: string;
}

/** Fired when a view has finished a main result. Test `detail.question` to know the answer's type. `examples` has the keys of the entries in it that nobody has given. */
export type PrepayResultEvent = CustomEvent<{ [Q in PrepayQuestion]: { question: Q; request: PrepayRequests[Q]; answer: PrepayAnswers[Q]; examples: string[] } }[PrepayQuestion]>;

/** Fired when there is no result, so that the last one no longer holds. After a misspelt setting, the result follows all the same. */
export type PrepayFailureEvent = CustomEvent<{ kind: "invalid" | "refused" | "failed"; field: string; message: string }>;

export interface PrepayEvents {
  result: PrepayResultEvent;
  failure: PrepayFailureEvent;
}

export interface PrepayProperties {
  loan?: PrepayLoan | PrepayLoan[] | { parts: PrepayLoan[]; shared_allowance?: boolean } | null;
  offers?: PrepayLoanOffer[] | null;
}

export interface PrepayCalculator extends HTMLElement, PrepayProperties {
  readonly version: string;
  calculate<Q extends PrepayQuestion>(request: { question: Q } & PrepayRequests[NoInfer<Q>]): Promise<PrepayAnswers[Q]>;
  addEventListener<E extends keyof PrepayEvents>(type: E, listener: (event: PrepayEvents[E]) => void, options?: boolean | AddEventListenerOptions): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | AddEventListenerOptions): void;
  removeEventListener<E extends keyof PrepayEvents>(type: E, listener: (event: PrepayEvents[E]) => void, options?: boolean | EventListenerOptions): void;
  removeEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | EventListenerOptions): void;
}

type Figure = "amount" | "rate" | "fix" | "initial" | "instalment" | "term" | "balance" | "allowance" | "market-rate" | "long-run" | "switching-cost" | "offer" | "radius";
type Text = "paid-out" | "balance-on" | "agreed" | "locked" | "views" | "lang" | "disclaimer" | "market-data" | "rate-sheet" | "src" | "title" | "font" | `${"accent" | "background" | "surface" | "text"}-color`;

/** The tag's attributes and properties, and its listeners as React 19 names them. */
export interface PrepayAttributes extends PrepayProperties, Partial<Record<Figure, number | string>>, Partial<Record<Text, string>> {
  repayment?: "annuity" | "initial" | "instalment" | "term" | "linear" | "interest_only" | "savings";
  lender?: "first" | "same" | "other";
  country?: NonNullable<PrepayValueRequest["country"]>;
  theme?: "light" | "dark" | "auto";
  // What any tag takes. React's own types for these cannot be named here, as it need not be installed.
  id?: string;
  class?: string;
  className?: string;
  slot?: string;
  hidden?: boolean;
  style?: object | string;
  key?: string | number;
  ref?: { current: HTMLElement | null } | ((element: PrepayCalculator | null) => void) | null;
  onresult?: (event: PrepayResultEvent) => void;
  onfailure?: (event: PrepayFailureEvent) => void;
}

declare global {
  interface HTMLElementTagNameMap {
    "prepay-calculator": PrepayCalculator;
  }
  namespace JSX {
    interface IntrinsicElements {
      "prepay-calculator": PrepayAttributes;
    }
  }
}

declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "prepay-calculator": PrepayAttributes;
    }
  }
}
