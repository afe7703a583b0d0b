// Get each answer from the browser if it can give it, and otherwise from the kernel, if any.

/**
 * @typedef {object} Kernel the widget's model, which talks to hepnb/views/explorer/widget.py
 * @property {(request: string) => void} send
 * @property {(event: string, listener: (message: {request: string, reply: any}) => void) => void} on
 */

// This many answers are cached. That must be well above what one picture needs: its runs, its
// equilibria and each typed formula. Otherwise they would be computed again and again.
const CACHE_SIZE = 200;

class Answers {
  /**
   * @param {Kernel | null} kernel
   * @param {() => void} arrived called when the kernel has answered
   */
  constructor(kernel, arrived) {
    this.kernel = kernel;
    /** @type {Map<string, any>} */
    this.cache = new Map();
    /** @type {Map<string, (reply: any) => void>} what to do with each reply that is awaited */
    this.awaited = new Map();
    this.arrived = arrived;
    kernel?.on("msg:custom", ({ request, reply }) => {
      const receive = this.awaited.get(request);
      this.awaited.delete(request);
      receive?.(reply);
    });
  }

  get isWaiting() {
    return this.awaited.size > 0;
  }

  /**
   * @param {string} request
   * @param {(reply: any) => void} receive
   */
  send(request, receive) {
    this.awaited.set(request, (reply) => {
      receive(reply.problem ? new Problem(reply.problem) : reply);
      this.arrived();
    });
    this.kernel?.send(request);
  }

  /**
   * What is cached under a key, or else what the work gives. The least recently used is dropped.
   * @param {string} key
   * @param {() => any} work
   */
  cached(key, work) {
    const answer = this.cache.get(key) ?? work();
    this.cache.delete(key);
    this.cache.set(key, answer);
    if (this.cache.size > CACHE_SIZE) {
      this.cache.delete([...this.cache.keys()][0]);
    }
    return answer;
  }

  /**
   * The kernel's answer if it has come. One request waits at a time, so a drag builds up no queue.
   * @param {unknown[]} parts the method and its arguments
   */
  ask(...parts) {
    const request = JSON.stringify(parts);
    return this.cached(request, () => {
      if (!this.isWaiting) {
        this.send(request, (reply) => this.cache.set(request, reply));
      }
    });
  }

  /**
   * A typed number. The kernel reads what only a file's reader can, such as ln(2)/5.
   * @param {string} text
   * @returns {number | Problem}
   */
  number(text) {
    const own = attempt(() => readNumber(text));
    if (!this.kernel || `${own}` !== say("notANumber")) {
      return own;
    }
    const reply = this.ask("number", text);
    return reply?.number ?? reply ?? new Problem(say("waiting"));
  }

  /**
   * @param {Setting} setting
   * @param {Change} change
   * @param {string[]} marked the parameters whose value at R₀ = 1 is shown
   * @returns {Outcome | Problem}
   */
  run(setting, change, marked = []) {
    const { question, times } = setting;
    const run = [question.name, sectionsOf(setting, change)];
    const key = JSON.stringify([...run, times.length]); // The horizon determines the times.
    const own = this.cached(key, () => attempt(() => outcomeOf(setting, change)));
    const failed = own instanceof Problem;
    if (!this.kernel || !(failed || own.r0 === null || question.mayBeSteppedOver)) {
      return own;
    }
    return this.ask("run", ...run, times, marked) ?? (failed ? new Problem(say("waiting")) : own);
  }

  /**
   * The equilibria for each list of values.
   * @param {Setting} setting
   * @param {number[][]} cases
   * @returns {Equilibrium[][] | Problem}
   */
  equilibria(setting, cases) {
    const asked = [setting.question.name, sectionsOf(setting, NO_CHANGE), cases];
    /** @type {(Equilibrium[] | null)[]} */
    const own = this.cached(JSON.stringify(asked), () =>
      cases.map((p) => equilibriaOf(setting, p)),
    );
    const found = own.map((list) => list ?? []);
    if (!own.includes(null)) {
      return found;
    }
    if (!this.kernel) {
      return own.some(Boolean) ? found : new Problem(say("noEquilibria"));
    }
    const reply = this.ask("equilibria", ...asked);
    return reply?.lists ?? reply ?? (own.some(Boolean) ? found : new Problem(say("waiting")));
  }
}
