// Which suites start first. Some of the longest are short files, which jest leaves until last if it has no times
// from an earlier run. One worker would still be at them long after the other had finished.
const { basename } = require('node:path');
const { default: Sequencer } = require('@jest/test-sequencer');

const LONGEST = ['install', 'random-decks', 'examples', 'packages', 'icarus', 'reports', 'hol', 'mutation'];

function rankOf({ path }) {
  const at = LONGEST.indexOf(basename(path, '.test.ts'));
  return at < 0 ? LONGEST.length : at;
}

module.exports = class extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).sort((a, b) => rankOf(a) - rankOf(b));
  }
};
