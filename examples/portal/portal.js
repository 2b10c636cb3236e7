const calculator = /** @type {import("../../dist/embed.d.ts").PrepayCalculator} */ (document.querySelector("prepay-calculator"));

/** @type {(id: string, text: string) => void} */
function show(id, text) {
  /** @type {HTMLOutputElement} */ (document.getElementById(id)).value = text;
}

calculator.addEventListener("result", ({ detail }) => {
  if (detail.question === "value") show("heard", `EUR ${Math.round(detail.answer.optimal_rule.value)}`);
});
calculator.addEventListener("failure", ({ detail }) => show("heard", `none (${detail.kind}, ${detail.field}: ${detail.message})`));

await customElements.whenDefined("prepay-calculator");
const answer = await calculator.calculate({
  version: 2,
  question: "value",
  as_of: "2026-12-01",
  loan: { amount: 250000, rate_pct: 3.9, paid_out: "2024-03-15", fixed_years: 20, repayment: { type: "annuity", initial_pct: 2 } },
});
show("asked", `EUR ${Math.round(answer.optimal_rule.value)}`);

export {};
