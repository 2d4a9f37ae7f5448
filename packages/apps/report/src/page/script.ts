/**
 * What runs in the page: tabs, zooming, and the way from an item to its source. It sends `decksmith:source` with the
 * item's links, and listens for `decksmith:views`, which says that the views are new. The playground runs it too.
 *
 * Each `data-group` is one stop of the Tab key, and the arrow keys move within it.
 */
export const SCRIPT = `
(() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const clear = (name) => all('.' + name).forEach((element) => element.classList.remove(name));
  let current = location.hash.slice(1);

  function showTab(name) {
    const tabs = all('[data-tab]');
    const chosen = tabs.find((tab) => tab.dataset.tab === name) ?? tabs[0];
    for (const tab of tabs) {
      tab.setAttribute('aria-selected', tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(tab.getAttribute('aria-controls')).hidden = tab !== chosen;
    }
    current = name;
  }

  function prepare() {
    document.documentElement.classList.add('scripted');
    for (const item of all('[data-source]')) {
      item.setAttribute('tabindex', item.closest('[data-group]') ? -1 : 0);
      if (item.localName !== 'tr') item.setAttribute('role', 'link');
    }
    for (const group of all('[data-group]')) group.querySelector('[data-source]')?.setAttribute('tabindex', 0);
    showTab(current);
  }

  function showSource(links) {
    clear('marked');
    const lines = links.map((link) => document.getElementById('L' + link)).filter(Boolean);
    for (const line of lines) {
      line.classList.add('marked');
      line.closest('details').open = true;
    }
    if (!lines.length) return;
    const reveal = () => lines[0].scrollIntoView({ block: 'center' });
    reveal();
    // The blocks of a long file get their true heights only once they are in sight.
    requestAnimationFrame(() => requestAnimationFrame(reveal));
    document.getElementById('said').textContent = 'Line ' + lines[0].dataset.n + ': ' + lines[0].textContent;
  }

  function choose(item) {
    clear('chosen');
    item.classList.add('chosen');
    const links = item.dataset.source.split(' ');
    showSource(links);
    document.dispatchEvent(new CustomEvent('decksmith:source', { detail: links }));
  }

  function zoom(figure, factor) {
    const now = figure.querySelector('svg').getBoundingClientRect().width;
    figure.style.setProperty('--width', factor ? Math.max(100, now * factor) + 'px' : '100%');
  }

  function neighbour(items, item, key) {
    const at = items.indexOf(item);
    const to = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: -1 }[key];
    return to === undefined ? undefined : items.at(to % items.length);
  }

  document.addEventListener('click', ({ target }) => {
    const item = target.closest('[data-source], [data-tab], [data-zoom]');
    if (!item) return;
    if (item.dataset.source) choose(item);
    else if (item.dataset.zoom) zoom(item.closest('figure'), Number(item.dataset.zoom));
    else location.replace('#' + item.dataset.tab), showTab(item.dataset.tab);
  });

  document.addEventListener('keydown', (event) => {
    const { target: item, key } = event;
    if (event.altKey || event.ctrlKey || event.metaKey || !item.matches('[data-source], [data-tab]')) return;
    const group = item.closest('[data-group], nav');
    const next = group && neighbour(all('[data-source], [data-tab]', group), item, key);
    if (next) {
      item.setAttribute('tabindex', -1);
      next.setAttribute('tabindex', 0);
      next.focus();
      if (next.dataset.tab) next.click();
    } else if (item.dataset.source && (key === 'Enter' || key === ' ')) choose(item);
    else return;
    event.preventDefault();
  });

  addEventListener('hashchange', () => showTab(location.hash.slice(1)));
  document.addEventListener('decksmith:views', prepare);
  prepare();
})();
`;

/** By which the page's policy allows the script and no other. After a change, test/report.test.ts gives the new one. */
export const SCRIPT_HASH = 'sha256-pRy2vsL6a677Sz/GbG5kRXycRQ+sIo7t4AN2wfUGqMo=';
