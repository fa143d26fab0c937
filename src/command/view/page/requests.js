// Asking the server. A browser has six connections to it, so they are shared out here: three for brief requests, two
// for long ones, and one for what cannot wait. Aborting a request closes its connection, which stops the server's work.

/** In milliseconds. These two match the server's. */
export const BRIEF = 1000;
export const LONGEST = 10000;

const MOST_BRIEF = 3;
const MOST_LONG = 2;

/** A client whose requests take longer than this has only one under way. */
const SLOW = 150;

const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 8000;

/** An answer that would be the same if it were asked for again, unless `isStopped` and with more time. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {boolean} isStopped
   */
  constructor(message, isStopped) {
    super(message);
    this.isStopped = isStopped;
  }
}

/** @param {unknown} error */
export const isTimeout = (error) => error instanceof Refusal && error.isStopped;

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * @param {string} route
 * @param {object} request
 * @param {AbortSignal} [signal]
 */
export async function post(route, request, signal) {
  const response = await fetch(`api/${route}`, { method: "POST", body: JSON.stringify(request), signal });
  if (response.status === 400 || response.status === 413) {
    const { error, stopped } = await response.json();
    throw new Refusal(error, stopped);
  }
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return { body: await response.blob(), facts: JSON.parse(response.headers.get("zeroset-facts") ?? "{}") };
}

/** @typedef {Awaited<ReturnType<typeof post>>} Reply */

/** @param {Reply} reply */
export const asJson = async (reply) => JSON.parse(await reply.body.text());

/** Requests that have failed, and wait to be sent again. */
export const failures = { count: 0, onChange: () => {} };

/**
 * Tries until `attempt` succeeds, is refused or is aborted, with ever longer pauses.
 * @template T
 * @param {() => Promise<T>} attempt
 * @param {AbortSignal} [signal]
 */
export async function insist(attempt, signal) {
  for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    try {
      const result = await attempt();
      signal?.throwIfAborted();
      return result;
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof Refusal) throw error;
    }
    failures.count++;
    failures.onChange();
    await new Promise((resume) => setTimeout(resume, pause));
    failures.count--;
    failures.onChange();
  }
}

/** @typedef {{client: Client, milliseconds: number, signal: AbortSignal, start: () => void}} Turn */

/** @type {Set<Turn>} */
const waiting = new Set();
/** @type {Set<Turn>} */
const running = new Set();

const isBrief = (/** @type {Turn} */ turn) => turn.milliseconds <= BRIEF;

/** Clients whose requests have been quick go first, so an easy row is done before a hard one starts. */
function startTurns() {
  // An aborted turn starts only to end.
  for (const turn of waiting) if (turn.signal.aborted && waiting.delete(turn)) turn.start();
  const order = [...waiting].sort((a, b) => a.client.cost - b.client.cost || a.milliseconds - b.milliseconds);
  for (const turn of order) {
    const lane = [...running].filter((other) => isBrief(other) === isBrief(turn));
    const own = lane.filter((other) => other.client === turn.client).length;
    const hasRoom = isBrief(turn)
      ? lane.length < MOST_BRIEF && own < (turn.client.cost > SLOW ? 1 : MOST_BRIEF - 1)
      : lane.length < MOST_LONG && own === 0 && !order.some((other) => isBrief(other) && other.client === turn.client);
    if (!hasRoom) continue;
    waiting.delete(turn);
    running.add(turn);
    turn.start();
  }
}

/** One source of requests, such as a row. */
export class Client {
  /** How long its latest brief requests took, in milliseconds. */
  cost = 0;

  /**
   * Waits for its turn, and asks again after a failure.
   * @template T
   * @param {string} route
   * @param {{milliseconds: number} & Record<string, unknown>} request
   * @param {AbortSignal} signal
   * @param {(reply: Reply) => Promise<T>} decode
   */
  ask(route, request, signal, decode) {
    return insist(async () => decode(await this.#inTurn(request.milliseconds, signal, () => post(route, request, signal))), signal);
  }

  /**
   * @param {number} milliseconds
   * @param {AbortSignal} signal
   * @param {() => Promise<Reply>} send
   */
  async #inTurn(milliseconds, signal, send) {
    /** @type {Turn} */
    const turn = await new Promise((resolve) => {
      const turn = { client: this, milliseconds, signal, start: () => resolve(turn) };
      waiting.add(turn);
      startTurns();
    });
    const started = performance.now();
    try {
      signal.throwIfAborted();
      return await send();
    } finally {
      if (isBrief(turn) && !signal.aborted) this.cost = (this.cost + performance.now() - started) / 2;
      running.delete(turn);
      startTurns();
    }
  }
}
