# One heading, list item or step of LIDEX. Every repetition recurs on the left, which keeps parsing linear.
@preprocessor typescript
@{%
import { append, single, tokenTypes } from '@decksmith/parser-kit';
import * as make from '../actions.ts';
%}
@lexer tokenTypes

moduleHead     -> %MODULE %name %lparen names:? %rparen %end           {% make.moduleHead %}
unitHead       -> %UNIT %name %lparen parameters %rparen bits:? %end   {% make.unitHead %}
constant       -> %name %equals integer %end                           {% make.constant %}
systemConstant -> constant {% id %} | %name %period constant           {% make.ownedConstant %}
instance       -> %name rows:? %OF %name %end                          {% make.instance %}
carrier        -> %name rows:? bits:? %end                             {% make.carrier %}
synonym        -> simple %equals reference %end                        {% make.synonym %}
connection     -> link %end                                            {% id %}
initialization -> reference %becomes integer %end                      {% make.initialization %}
cycle          -> %lparen %CYCLE integer %rparen %end                  {% make.at(2) %}
step           -> %name:? %colon phase:? commands %end                 {% make.step %}

simple  -> %name bits:? {% make.simple %}
integer -> %number {% id %} | %name {% id %}
rows    -> %lparen integer %colon integer %rparen {% make.bounds %}
row     -> rows {% id %} | %lparen integer %rparen {% make.bounds %}
bits    -> %bar integer %bar {% make.bounds %} | %bar integer %colon integer %bar {% make.bounds %}
phase   -> %PHASE integer %colon %colon:? {% make.at(1) %}

link     -> endpoint %equals endpoint {% make.link %}
          | %FOR %name from signed %TO signed %DO %BEGIN links %END {% make.loop %}
from     -> %colon | %becomes
endpoint -> reference {% make.endpoint %} | reference %period reference {% make.endpoint %}

command -> reference %becomes expression {% make.assignment %}
         | reference %equals expression  {% make.assignment %}
         | %arrow %name                  {% make.goto %}
         | %STOP                         {% make.word('stop') %}
         | %NOP                          {% make.word('nop') %}
         | %DUMP %lparen %name row:? %rparen {% make.dump %}
         | %lparen commands %rparen %lbracket expression %rbracket {% make.conditional %}

expression -> signed {% id %} | signed %relation signed {% make.binary %}
signed     -> sum    {% id %} | %sign sum               {% make.unary %}
sum        -> term   {% id %} | sum adding term         {% make.binary %}
term       -> factor {% id %} | term multiplying factor {% make.binary %}
factor     -> %number {% make.numeral %} | reference {% id %} | %NOT factor {% make.unary %}
            | %lparen expression %rparen {% make.group %}
reference  -> %name list:? bits:? {% make.reference %}
list       -> %lparen expressions %rparen {% make.list %}

adding      -> %sign {% id %} | %OR {% id %} | %XOR {% id %}
multiplying -> %times {% id %} | %AND {% id %} | %SHR {% id %} | %SHL {% id %}

names       -> %name      {% single %} | names %comma %name            {% append %}
parameters  -> simple     {% single %} | parameters %comma simple      {% append %}
links       -> link       {% single %} | links %comma link             {% append %}
commands    -> command    {% single %} | commands %comma command       {% append %}
expressions -> expression {% single %} | expressions %comma expression {% append %}
