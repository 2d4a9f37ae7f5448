# One declaration of picoELLA, or the result. Every repetition recurs on the left, which keeps parsing linear.
@preprocessor typescript
@{%
import { append, single, tokenTypes } from '@decksmith/parser-kit';
import * as make from '../actions.ts';
%}
@lexer tokenTypes

statement -> %TYPE name %equals type %IN %end            {% make.type %}
           | %TYPE name %equals names %bar name %IN %end {% make.enumeration %}
           | %INPUT name %colon type %IN %end            {% make.input %}
           | let %end                                    {% id %}
           | expression %end                             {% make.result %}

type    -> factor {% id %} | factors %star factor {% make.product %}
factors -> factor {% single %} | factors %star factor {% append %}
factor  -> name {% id %} | %lparen type %rparen {% make.group %}

expression -> indexed {% id %} | links indexed {% make.chain %}
links      -> link {% single %} | links link {% append %}
link       -> let {% id %} | %IF expression %MATCHES chooser %THEN expression %ELSE {% make.arm %}
let        -> %LET name %equals expression %IN                    {% make.plain %}
            | %LET %INIT constant %REC name %equals expression %IN {% make.recursive %}

indexed -> primary {% id %} | indexed %lbracket %number %rbracket {% make.index %}
primary -> name {% id %} | bottom {% id %}
         | %lparen expression %rparen                          {% make.group %}
         | %lparen expression %comma expression %rparen        {% make.pair %}
         | %DELAY %lparen constant %comma expression %rparen   {% make.delay %}

constant -> name {% id %} | bottom {% id %} | %lparen constant %comma constant %rparen {% make.pair %}
bottom   -> %question name {% make.bottom %}

chooser  -> choice {% id %} | choices %bar choice {% make.either %}
choices  -> choice {% single %} | choices %bar choice {% append %}
choice   -> name {% id %} | %lparen chooser %rparen {% make.group %}
          | %lparen chooser %comma chooser %rparen {% make.pair %}

names -> name {% single %} | names %bar name {% append %}
name  -> %name {% make.name %}
