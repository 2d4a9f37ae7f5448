# The head of a term: a constructor and its wires. parse.ts matches the brackets, so that their depth costs nothing.
@preprocessor typescript
@{%
import { tokenTypes } from '@decksmith/parser-kit';
import { head } from '../syntax.ts';
%}
@lexer tokenTypes

head -> %Pwr %name %end               {% head %}
      | %Gnd %name %end               {% head %}
      | %Ntran %name %name %name %end {% head %}
      | %Ptran %name %name %name %end {% head %}
      | %Join %end                    {% head %}
      | %Hide %name %end              {% head %}
