// Where an answer comes from: the browser if it can, and else the kernel, if there is one.

/**
 * @typedef {object} Kernel the widget's model, which talks to hepnb/views/explorer/widget.py
 * @property {(request: string) => void} send
 * @property {(event: string, listener: (message: {request: string, reply: any}) => void) => void} on
 */

const MOST_KEPT = 40; // answers: several times what one picture needs

class Answers {
  /**
   * @param {Kernel | null} kernel
   * @param {() => void} arrived called when the kernel has answered
   */
  constructor(kernel, arrived) {
    this.kernel = kernel;
    /** @type {Map<string, any>} */
    this.kept = new Map();
    /** @type {Map<string, (reply: any) => void>} what to do with each reply that is awaited */
    this.awaited = new Map();
    /** @type {Map<string, number | Problem>} what the kernel has read each typed text as */
    this.numbers = new Map();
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
   * What is kept under a key, or else what the work gives. The least recently used is dropped.
   * @param {string} key
   * @param {() => any} work
   */
  keep(key, work) {
    const answer = this.kept.get(key) ?? work();
    this.kept.delete(key);
    this.kept.set(key, answer);
    if (this.kept.size > MOST_KEPT) {
      this.kept.delete([...this.kept.keys()][0]);
    }
    return answer;
  }

  /**
   * The kernel's answer if it has come. One request waits at a time, so a drag leaves no backlog.
   * @param {unknown[]} parts the method and its arguments
   */
  ask(...parts) {
    const request = JSON.stringify(parts);
    if (this.kernel && !this.kept.has(request) && !this.isWaiting) {
      this.send(request, (reply) => this.keep(request, () => reply));
    }
    return this.kept.get(request);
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
    if (!this.numbers.has(text) && !this.isWaiting) {
      this.send(JSON.stringify(["number", text]), (reply) => {
        this.numbers.set(text, reply.number ?? reply);
      });
    }
    return this.numbers.get(text) ?? new Problem(say("waiting"));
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
    const key = JSON.stringify([...run, times.length]); // the horizon settles the rest of the times
    const own = this.keep(key, () => attempt(() => outcomeOf(setting, change)));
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
    const own = this.keep(JSON.stringify(asked), () => cases.map((p) => equilibriaOf(setting, p)));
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
