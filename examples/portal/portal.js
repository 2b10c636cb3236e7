const calculator = /** @type {import("../../www/static/embed.d.ts").PrepayCalculator} */ (document.querySelector("prepay-calculator"));

/** @type {(id: string, answer: object) => void} */
function show(id, answer) {
  const { value } = /** @type {import("../../www/static/embed.d.ts").PrepayValueAnswer} */ (answer).optimal_rule;
  /** @type {HTMLOutputElement} */ (document.getElementById(id)).value = `EUR ${Math.round(value)}`;
}

calculator.addEventListener("result", ({ detail: { request, answer } }) => {
  if (request.question === "value") show("heard", answer);
});

await customElements.whenDefined("prepay-calculator");
const answer = await calculator.calculate({
  question: "value",
  as_of: "2026-12-01",
  loan: { amount: 250000, rate_pct: 3.9, paid_out: "2024-03-15", fixed_years: 20, repayment: { type: "annuity", initial_pct: 2 } },
});
show("asked", answer);

export {};
