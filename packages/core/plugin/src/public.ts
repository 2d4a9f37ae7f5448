export type { AnyPass, AnyWriter, Form, Forms, Language, Pass, Plugin, Stage, Writer } from './index.ts';
