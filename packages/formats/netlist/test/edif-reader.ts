/** Reads EDIF with none of the writer's code, checks that every reference is defined, and gives it as Verilog. */

function parse(text) {
  const open = [[]];
  for (const token of text.match(/[()]|"[^"]*"|[^\s()"]+/g)) {
    if (token === '(') open.push([]);
    else if (token === ')') open.at(-2).push(open.pop());
    else open.at(-1).push(token);
  }
  expect(open.map((forms) => forms.length)).toEqual([1]);
  return open[0][0];
}

const all = (form, keyword) => form.filter((item) => Array.isArray(item) && item[0] === keyword);
const one = (form, keyword) => all(form, keyword)[0];
const fold = (identifier) => identifier.replace(/^&/, '').toUpperCase();

function nameOf(form) {
  const [identifier, quoted] = Array.isArray(form) ? form.slice(1) : [form];
  if (!/^(?:[A-Za-z]|&\w)\w*$/.test(identifier)) throw new Error(`${identifier} is no identifier`);
  const codes = (_, list) => Buffer.from(list.split(' ').map(Number)).toString();
  return { id: fold(identifier), name: quoted?.slice(1, -1).replace(/%([\d ]+)%/g, codes) ?? identifier };
}

function scope(items) {
  const byId = new Map(items.map((item) => [item.id, item]));
  if (byId.size !== items.length) throw new Error('an identifier is defined twice');
  return (identifier) => {
    if (!byId.has(fold(identifier))) throw new Error(`${identifier} is not defined before its use`);
    return byId.get(fold(identifier));
  };
}

function readPort(form) {
  const isArray = form[1][0] === 'array';
  const { id, name } = nameOf(isArray ? form[1][1] : form[1]);
  const [, stem = name, range = ''] = (isArray && /^(.*)(\[\d+:\d+\])$/.exec(name)) || [];
  return { id, name: stem, range, width: isArray ? +form[1][2] : 1, direction: one(form, 'direction')[1] };
}

export function readEdif(text) {
  const edif = parse(text);
  const libraries = [];
  const cellAt = (reference) => scope(scope(libraries)(one(reference, 'libraryRef')[1]).cells)(reference[1]);
  for (const form of edif.filter((item) => item[0] === 'external' || item[0] === 'library')) {
    const cells = [];
    libraries.push({ ...nameOf(form[1]), cells });
    for (const cell of all(form, 'cell')) {
      const view = one(cell, 'view');
      const ports = all(one(view, 'interface'), 'port').map(readPort);
      const contents = one(view, 'contents') ?? [];
      const instances = all(contents, 'instance').map((instance) => ({
        ...nameOf(instance[1]),
        type: cellAt(one(one(instance, 'viewRef'), 'cellRef')),
        init: one(instance, 'property')?.[2][1],
      }));
      const instanceAt = scope(instances);
      const nets = all(contents, 'net').map((net) => ({
        ...nameOf(net[1]),
        pins: all(one(net, 'joined'), 'portRef').map((pin) => {
          const instance = one(pin, 'instanceRef') && instanceAt(one(pin, 'instanceRef')[1]);
          const [id, member] = Array.isArray(pin[1]) ? pin[1].slice(1) : [pin[1], 0];
          return { instance, port: scope(instance?.type.ports ?? ports)(id), member: +member };
        }),
      }));
      [ports, nets].forEach(scope);
      cells.push({ ...nameOf(cell[1]), ports, instances, nets, isExternal: form[0] === 'external' });
    }
  }
  return { top: cellAt(one(one(edif, 'design'), 'cellRef')), cells: libraries.flatMap(({ cells }) => cells) };
}

/** Its modules, without the external cells. INIT becomes an attribute of the flip-flop's net. */
export function edifAsVerilog(text) {
  const modules = readEdif(text).cells.filter(({ isExternal }) => !isExternal);
  return modules
    .map(({ name, ports, instances, nets }) => {
      const wires = new Map([undefined, ...instances].map((owner) => [owner, new Map()]));
      const declarations = nets.map(({ pins }, at) => {
        for (const { instance, port, member } of pins) {
          const byPort = wires.get(instance);
          byPort.set(port, Object.assign(byPort.get(port) ?? [], { [member]: `net${at}` }));
        }
        const init = pins.find(({ port, instance }) => port.name === 'Q' && instance?.init)?.instance.init;
        return `${init ? `(* init = 1'b${init} *) ` : ''}wire net${at};`;
      });
      const links = [...wires.get(undefined)].map(([{ name, direction }, bits]) =>
        direction === 'INPUT' ? `assign {${bits}} = \\${name} ;` : `assign \\${name} = {${bits}};`,
      );
      const placed = instances.map((instance) => {
        const pins = [...wires.get(instance)].map(([port, bits]) => `.${port.name}({${bits}})`);
        return `\\${instance.type.name} \\${instance.name} (${pins});`;
      });
      const header = ports.map(({ name, range, direction }) => `${direction.toLowerCase()} ${range} \\${name} `);
      return [`module ${name} (${header});`, ...declarations, ...links, ...placed, 'endmodule\n'].join('\n');
    })
    .join('');
}
