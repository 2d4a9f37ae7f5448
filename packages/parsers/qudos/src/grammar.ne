# One heading, group of signals or instance of Qudos HDL. Every repetition recurs on the left, which keeps parsing linear.
@preprocessor typescript
@{%
import { append, single, tokenTypes } from '@decksmith/parser-kit';
import * as make from '../actions.ts';
%}
@lexer tokenTypes

heading  -> %DEF %name %lparen groups %rparen %semicolon %end {% make.heading %}
locals   -> group %semicolon:? %end {% id %}
instance -> reference %becomes %name %lparen references %rparen %semicolon %end {% make.instance %}

group -> references %colon %IN {% make.group %} | references %colon %IO {% make.group %}

reference -> %name                                           {% make.whole %}
           | %name %lbracket %number %rbracket               {% make.element %}
           | %name %lbracket %number %dots %number %rbracket {% make.range %}
           | %name %lbracket %number %dash %number %rbracket {% make.range %}

groups     -> group     {% single %} | groups %semicolon group     {% append %}
references -> reference {% single %} | references %comma reference {% append %}
