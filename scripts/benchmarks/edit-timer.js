// Times one edit on the page.

/**
 * In the page: from an edit to the frame after its verdict, and to that after the complete answer.
 * @param {{ question: string, key: string, rate: string, texts?: string[] }} edit A new verdict shows in the right's value, or in an element that `texts` selects.
 * @returns {Promise<{ verdict: number, complete: number }>}
 */
export async function timeEdit({ question, key, rate, texts = [] }) {
  const field = /** @type {HTMLInputElement} */ (document.getElementById(key));
  const result = /** @type {HTMLElement} */ (document.querySelector(`[data-query="${question}"]`));
  const value = () => result.querySelector('[data-testid="option-value"]')?.getAttribute("data-value");
  const read = () => [value(), ...texts.map((selector) => result.querySelector(selector)?.textContent)].join(" ");
  const [old, before] = [read(), performance.now()];
  /** @type {(holds: () => boolean) => Promise<number>} */
  const shown = (holds) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!holds()) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - before)));
      });
      observer.observe(result, { attributes: true, characterData: true, childList: true, subtree: true });
    });
  const [verdict, complete] = [shown(() => read() !== old), shown(() => read() !== old && result.dataset.state === "done")];
  field.value = rate;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  return { verdict: await verdict, complete: await complete };
}
