// Tells the portal of each result, and once of each reason why there is none.

/** @typedef {import("./frame.js").Fault} Fault */

/**
 * @param {(message: object) => void} send
 * @param {Fault} [noData] What to say if the portal's own market data cannot be read, where it has given any.
 */
export function reporter(send, noData) {
  let [lastProblem, isSilent, lacksData] = ["", false, false];
  /** @type {object | undefined} The last result, for as long as it holds. */
  let standing;
  /** @type {string[]} */
  let ignored = [];
  /** @type {(kind: string, fault: Fault) => void} */
  const fail = (kind, fault) => send({ type: "failure", detail: { kind, ...fault } });
  /** @param {import("./host.js").Problem} problem */
  const problem = ({ kind, field, message }) => {
    const said = [kind, field, message].join();
    if (said !== lastProblem && !isSilent && !lacksData) fail(kind, { field, message });
    [lastProblem, standing] = [said, undefined];
  };
  return {
    /**
     * Takes what has been made of the portal's attributes and properties.
     * @param {Fault | undefined} fault No result can be for input that is at fault.
     * @param {Fault[]} misspelt The settings that are ignored, in spite of which the calculator runs.
     * @param {boolean} keepsEntries Whether the form stays as it is.
     */
    input(fault, misspelt, keepsEntries) {
      const news = misspelt.filter(({ message }) => !ignored.includes(message));
      [isSilent, ignored] = [Boolean(fault), misspelt.map(({ message }) => message)];
      for (const each of [...news, ...(fault ? [fault] : [])]) fail("invalid", each);
      // A portal takes any failure for the end of the last result.
      if (news.length && standing && keepsEntries && !fault) send(standing);
    },
    fromPage: {
      problem,
      /** @type {import("./host.js").Result} */
      result(request, answer, examples) {
        standing = isSilent || lacksData ? undefined : { type: "result", detail: { question: request?.question, request, answer, examples } };
        if (standing) send(standing);
        lastProblem = "";
      },
      fellBack() {
        if (noData) problem({ kind: "failed", ...noData });
        lacksData = Boolean(noData);
      },
    },
  };
}
