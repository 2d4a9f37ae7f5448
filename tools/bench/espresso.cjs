// Runs Berkeley's Espresso, as npm has it, on some files in one process: espresso.cjs PACKAGE FILE...
const { readFileSync } = require('node:fs');

const [peer, ...paths] = process.argv.slice(2);
const { minimize } = require(peer);
const files = paths.map((path) => {
  const rows = minimize(readFileSync(path, 'utf8').split('\n')).filter((row) => /^[01-]+ [01]+\s*$/.test(row));
  return {
    terms: rows.length,
    literals: rows.reduce((sum, row) => sum + row.split(' ')[0].replaceAll('-', '').length, 0),
  };
});
console.log(JSON.stringify({ files }));
