/**
 * Runs `action` with the last of the values that come in quick succession.
 * @template T
 * @param {number} delay In milliseconds.
 * @param {(value: T) => void} action
 * @returns {(value: T) => void}
 */
export function settled(delay, action) {
  /** @type {ReturnType<typeof setTimeout>} */
  let timer;
  return (value) => {
    clearTimeout(timer);
    timer = setTimeout(() => action(value), delay);
  };
}
