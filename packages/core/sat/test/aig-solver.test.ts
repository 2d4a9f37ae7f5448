import { Aig, HIGH, LOW } from '@decksmith/logic';
import { Random } from '@decksmith/source';
import { withSolver } from '../src/index.ts';
import { addGates, allPoints, randomGraph, tablesOf } from './graphs.ts';

test.each([
  [3, 20, false],
  [8, 60, false],
  [14, 300, true],
  [15, 700, true],
])(
  'on %i inputs and %i gates, answers and witnesses agree with the truth tables as the graph grows',
  (inputs, gates, isSearched) => {
    const random = new Random(inputs);
    const { aig, literals } = randomGraph(inputs, gates, random);
    const any = () => (random.chance(0.04) ? random.pick([LOW, HIGH]) : random.pick(literals) ^ random.below(2));
    const answers = new Set();
    withSolver(aig, (solver) => {
      for (let round = 0; round < 4; round++) {
        const tableOf = tablesOf(aig, inputs);
        const judge = (answer, table) => {
          answers.add(answer);
          expect(answer).toBe(table ? 'yes' : 'no');
          if (!table) return;
          const points = solver.witness().reduce((rest, literal) => rest & tableOf(literal), allPoints(inputs));
          expect([points !== 0n, (points & ~table) === 0n]).toEqual([true, true]);
        };
        for (let question = 0; question < 30; question++) {
          const wanted = Array.from({ length: random.below(6) }, any);
          judge(
            solver.canHold(wanted),
            wanted.map(tableOf).reduce((a, b) => a & b, allPoints(inputs)),
          );
          const a = any();
          const b = literals.findLast((other) => other !== a && tableOf(other) === tableOf(a)) ?? any();
          judge(solver.canDiffer(a, b), tableOf(a) ^ tableOf(b));
        }
        if (round === 2) solver.release();
        addGates(aig, literals, gates / 2, random);
      }
      expect([answers, solver.work > 0]).toEqual([new Set(['yes', 'no']), isSearched]);
    });
  },
);

test('a question beyond the limit is unknown, and is settled with a higher one', () => {
  const aig = new Aig();
  const pigeons = Array.from({ length: 7 }, () => Array.from({ length: 6 }, () => aig.addInput()));
  const apart = pigeons.flatMap((holes, at) =>
    pigeons.slice(0, at).flatMap((others) => holes.map((hole, place) => aig.and(hole, others[place]) ^ 1)),
  );
  const housed = [...pigeons.map((holes) => aig.all('or', holes)), ...apart];
  const answers = withSolver(aig, (solver) => [0, 5, 1e6].map((conflicts) => solver.canHold(housed, conflicts)));
  expect(answers).toEqual(['unknown', 'unknown', 'no']);
});
