import { answer } from './answer.ts';
import type { Answer, Request } from './messages.ts';

declare const self: {
  onmessage: (event: { data: Request }) => void;
  postMessage(message: Answer): void;
};

self.onmessage = ({ data }) => self.postMessage(answer(data));
