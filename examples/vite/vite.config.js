import decksmith from 'decksmith/vite';

export default { base: './', plugins: [decksmith()] };
