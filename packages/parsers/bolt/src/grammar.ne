# One statement of BOLT, without its semicolon. Every repetition recurs on the left, which keeps parsing linear.
@preprocessor typescript
@{%
import { append, single, tokenTypes } from '@decksmith/parser-kit';
import * as make from '../syntax.ts';
%}
@lexer tokenTypes

heading    -> %MODULE invocation                       {% make.second %}
invocation -> nodes:? %type nodes:? parameters:? %end  {% make.invocation %}

parameters -> %lparen settings %rparen {% make.second %}
setting    -> %name %equals value      {% make.setting %}
value      -> %string {% id %} | %number {% id %} | %name {% id %}

nodes    -> %name   {% single %} | nodes %comma:? %name        {% append %}
settings -> setting {% single %} | settings %comma:? setting   {% append %}
