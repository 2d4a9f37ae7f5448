/**
 * Checks hardware that was scheduled from processes against their interpreter. The two are compared whenever the
 * hardware is about to start a cycle of the processes, since only then are both defined.
 *
 * 1. The program: from the start, with the user's memory contents, starting values and inputs, until it
 *    stops. The result itself runs it, clock by clock beside the scheduled design.
 * 2. The scheduled design alone, with registers, words and inputs that seek each act. A second design, in which a
 *    cycle takes one clock, tells which those are. Proofs rest on that design, so it is compared too.
 */
import { type Act, type Design, type FacilityId, visitActs } from '@decksmith/ir';
import type { Network } from '@decksmith/logic';
import { scheduleProcesses } from '@decksmith/schedule';
import { Simulator } from '@decksmith/sim';
import { DiagnosticError, Random } from '@decksmith/source';
import type { CheckOptions, Mismatch } from './check.ts';
import { Goals } from './coverage.ts';
import { type Difference, Lockstep } from './lockstep.ts';
import { Explorer, type Steered } from './stimulus.ts';

export interface ProcessCheck {
  readonly mismatch: Mismatch | undefined;
  /** How far the program ran, in cycles of the processes and of the clock. */
  readonly program: { readonly cycles: number; readonly clocks: number; readonly stopped: boolean };
  /** The assignments and writes of the source, and how many of them either part came to. */
  readonly acts: { readonly total: number; readonly covered: number };
}

/** A program in memory may run for so many cycles, unless the user asks for more. */
const PROGRAM_CYCLES = 10_000;
/** Facilities times clock cycles that either part may take beyond the least number of cycles. */
const WORK = 4e6;
/** Cycles between new memory contents. */
const STRETCH = 128;

export function checkProcesses(source: Design, design: Design, network: Network, options: CheckOptions): ProcessCheck {
  const least = options.cycles ?? 512;
  const affordable = WORK / design.facilities.length;
  const covered = new Set<Act>();

  const pair = new Lockstep(design, network, options.facts);
  let judge = new Judge(source, covered);
  for (const { target, value } of options.held ?? [])
    for (const simulator of [judge.simulator, pair.guide]) simulator.set(target, value);
  const isLoaded = source.facilities.some((facility) => facility.kind === 'memory' && facility.contents.size > 0);
  const goesOn = (cycles: number): boolean =>
    cycles < least || (isLoaded && cycles < PROGRAM_CYCLES && pair.guide.cycle < affordable);
  let difference: Difference | undefined;
  let cycles = 0;
  for (; !difference && !judge.hasStopped && goesOn(cycles); cycles++) {
    judge.step();
    difference = judge.follow(pair.guide, () => pair.step() ?? pair.written);
  }
  const program = { cycles, clocks: pair.guide.cycle, stopped: judge.hasStopped };

  judge = new Judge(source, covered);
  const followers = [...new Set([steeringOf(source) ?? design, design])].map((each) => new Simulator(each));
  const guide = followers[0]!;
  const goals = new Goals(guide.design, guide);
  const all = [judge.simulator, ...followers];
  const explorer = new Explorer(guide.design, steered(source, guide, all), goals, new Random(options.seed ?? 1));
  explorer.startForcing((id) => !isOwn(source, id));
  const most = least + affordable / 8;
  for (let count = 0; !difference && (count < least || (explorer.hasGoals && count < most)); count++, cycles++) {
    if (judge.hasStopped || count % (4 * STRETCH) === 0) for (const simulator of all) simulator.reset();
    if (count % STRETCH === 0) explorer.fillMemories();
    explorer.nextCycle();
    judge.step();
    for (const follower of followers) difference ??= judge.follow(follower, () => follower.step());
  }

  let total = 0;
  for (const { body } of source.subroutines ?? []) visitActs(body, (act) => (total += +isCounted(source, act)));
  return {
    mismatch: difference && { ...difference, cycle: cycles - 1 },
    program,
    acts: { total, covered: covered.size },
  };
}

const isCounted = (source: Design, act: Act): boolean =>
  act.kind === 'write' || (act.kind === 'assign' && act.target.some(({ facility }) => isOwn(source, facility)));

/** An input or a register that the deck declares. The others tell where a process stands, and only it may change them. */
function isOwn({ facilities }: Design, id: FacilityId): boolean {
  const facility = facilities[id];
  return facility?.kind === 'input' || (facility?.kind === 'register' && !facility.generated);
}

/** Undefined where the copies of subroutines would be too many. */
function steeringOf(source: Design): Design | undefined {
  try {
    return scheduleProcesses(source, { isExact: true }).output;
  } catch (error) {
    if (error instanceof DiagnosticError) return undefined;
    throw error;
  }
}

function steered(source: Design, guide: Simulator, all: readonly Simulator[]): Steered {
  const put = (facility: FacilityId, value: bigint): void => {
    for (const simulator of isOwn(source, facility) ? all : []) simulator.put(facility, value);
  };
  const forceWord: Steered['forceWord'] = (...word) => all.forEach((simulator) => simulator.writeWord(...word));
  return { guide, reference: guide, setInput: put, forceRegister: put, forceWord };
}

type Words = ReturnType<Simulator['step']>;

/** The interpreter of the processes. */
class Judge {
  readonly simulator: Simulator;
  private written: Words = [];
  private acts = 0;

  constructor(
    private readonly source: Design,
    private readonly covered: Set<Act>,
  ) {
    this.simulator = new Simulator(source);
  }

  get hasStopped(): boolean {
    return !!this.source.stop && this.simulator.get(this.source.stop) === 1n;
  }

  step(): void {
    const { processes } = this.simulator;
    this.acts = 0;
    for (let act = processes.upcoming(); act; act = processes.upcoming(), this.acts++) {
      if (isCounted(this.source, act)) this.covered.add(act);
      processes.advance();
    }
    this.written = this.simulator.step();
  }

  /**
   * Takes a scheduled design through the cycle that the processes have just had, and compares its storage.
   * @param clock Gives it one clock cycle.
   */
  follow(follower: Simulator, clock: () => Words | Difference): Difference | undefined {
    const { simulator, source } = this;
    const { between, facilities, blocks } = follower.design;
    const words = [...this.written];
    // No act takes as many clock cycles as there are facilities, so a design that takes more has lost its way.
    for (let left = (this.acts + 1) * facilities.length, isOver = false; !isOver; left--) {
      if (left === 0)
        return { signal: 'the end of the cycle', stored: false, expected: 1n, actual: 0n, span: blocks[0]!.span };
      const result = clock();
      if (!Array.isArray(result)) return result;
      words.push(...result);
      isOver = follower.get(between!) === 1n;
    }
    for (const [id, { name, span }] of source.facilities.entries()) {
      if (isOwn(source, id) && simulator.values[id] !== follower.values[id]) {
        const [expected, actual] = [simulator.values[id]!, follower.values[id]!];
        return { signal: name, stored: true, expected, actual, span };
      }
    }
    for (const { memory, address } of words) {
      const [expected, actual] = [
        simulator.readWord(memory, BigInt(address)),
        follower.readWord(memory, BigInt(address)),
      ];
      const { name, span } = source.facilities[memory]!;
      if (expected !== actual) return { signal: `${name}(${address})`, stored: true, expected, actual, span };
    }
    return undefined;
  }
}
