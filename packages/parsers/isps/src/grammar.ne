# The parts of ISPS that hold no actions. Every repetition recurs on the left, which keeps parsing linear.
@preprocessor typescript
@{%
import { append, single, tokenTypes } from '@decksmith/parser-kit';
import * as make from '../actions.ts';
%}
@lexer tokenTypes

expression -> transfer %end                   {% id %}
mapping    -> concat %end                     {% id %}
head       -> entity %end                     {% id %}
selector   -> pair %end                       {% make.one %}
            | %lbracket pairs %rbracket %end  {% make.list %}

entity  -> names formals:? words:? bits:? %qualifiers:? {% make.head %}
formals -> %lparen entities:? %rparen                   {% make.enclosed %}

transfer -> or       {% id %} | or %transfer %qualifiers:? transfer   {% make.operation('transfer') %}
or       -> and      {% id %} | or %or %qualifiers:? and              {% make.operation('binary') %}
and      -> relation {% id %} | and %and %qualifiers:? relation       {% make.operation('binary') %}
relation -> sum      {% id %} | relation %relation %qualifiers:? sum  {% make.operation('binary') %}
sum      -> product  {% id %} | sum %sum %qualifiers:? product        {% make.operation('binary') %}
product  -> shift    {% id %} | product %product %qualifiers:? shift  {% make.operation('binary') %}
shift    -> concat   {% id %} | shift %shift %qualifiers:? concat     {% make.operation('binary') %}
concat   -> unary    {% id %} | concat %concat %qualifiers:? unary    {% make.operation('binary') %}
unary    -> term     {% id %} | %not %qualifiers:? unary {% make.unary %} | %sum %qualifiers:? unary {% make.unary %}

term    -> %name actuals:? words:? bits:?  {% make.reference %}
         | %number bits:?                  {% make.constant %}
         | %lparen transfer %rparen bits:? {% make.group %}
actuals -> %lparen transfers:? %rparen     {% make.enclosed %}
words   -> %lbracket pair %rbracket        {% make.words %}
bits    -> %langle pair:? %rangle          {% make.bits %}
pair    -> or {% make.pair %} | or %colon or {% make.pair %}

names     -> %name    {% single %} | names %name               {% append %}
entities  -> entity   {% single %} | entities %comma entity    {% append %}
transfers -> transfer {% single %} | transfers %comma transfer {% append %}
pairs     -> pair     {% single %} | pairs %comma pair         {% append %}
