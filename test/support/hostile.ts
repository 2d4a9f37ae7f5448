/** Inputs whose names and comments try to be markup. */
export const ATTACK = `</script></style></title></svg>"'><img/src=x/onerror=alert(1)><!--`;

export const HOSTILE = {
  'table.pla': `# ${ATTACK}\n.i 2\n.o 2\n.ilb ${ATTACK} __proto__\n.ob <svg/onload=alert(2)> constructor\n01 10\n1- 11\n`,
  'states.kiss2': `.i 1\n.o 1\n0 ${ATTACK} __proto__ 1\n1 ${ATTACK} ${ATTACK} 0\n- __proto__ ${ATTACK} 0\n`,
  'gates.blif': `.model ${ATTACK}\n.inputs ${ATTACK} $&\n.outputs &lt;b&gt;\n.names ${ATTACK} $& &lt;b&gt;\n11 1\n.end\n`,
  '<img src=x onerror=alert(3)>.ddl': `<SY> S: <TE> A, B. <BO> A = B ${ATTACK}..\n`,
};
