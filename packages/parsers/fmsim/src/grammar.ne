# One statement, or one microinstruction. Every repetition recurs on the left, which keeps parsing linear.
@preprocessor typescript
@{%
import { append, single, tokenTypes } from '@decksmith/parser-kit';
import { fixed, list, node, pick } from '../actions.ts';
%}
@lexer tokenTypes

instruction -> labels:? operations:? sequencing %end {% node({ labels: list(0), operations: list(1), sequencing: 2 }) %}
ending      -> labels:? %end                         {% list(0) %}
body        -> operations:? %end                     {% list(0) %}

statement -> command %end                     {% id %}
  | %number %labels names %end                {% node({ count: 0, word: 1, names: list(2) }, 'labels') %}
  | %at mapped settings %end                  {% node({ word: 0, operation: 1, settings: list(2) }, 'mapping') %}
  | %number %vectors %number %name names %end {% node({ count: 0, word: 1, address: 2, device: 3, labels: list(4) }, 'vectors') %}

command -> %state:? %device %name         {% node({ state: 0, word: 1, name: 2 }, 'device') %}
  | %state:? %number %sized %name         {% node({ state: 0, size: 1, word: 2, name: 3 }, 'device') %}
  | %number %state %sized %name           {% node({ size: 0, state: 1, word: 2, name: 3 }, 'device') %}
  | %wire %name port:? bits:? %arrow %name bits:?
      {% node({ word: 0, target: 1, port: 2, targetBits: 3, source: 5, sourceBits: 6 }, 'wire') %}
  | %equate %name %arrow %name bits       {% node({ word: 0, name: 1, source: 3, bits: 4 }, 'equate') %}
  | %label oneName                        {% node({ word: 0, names: 1 }, 'labels') %}
  | %number %size                         {% node({ size: 0, word: 1 }, 'size') %}
  | %field %name bits                     {% node({ word: 0, name: 1, bits: 2 }, 'field') %}
  | %ignore mapped                        {% node({ word: 0, operation: 1, settings: fixed([]) }, 'mapping') %}
  | %encode %name %into %name functions %endList {% node({ word: 0, device: 1, field: 3, choices: list(4) }, 'encode') %}
  | %vector %number %name oneName         {% node({ word: 0, address: 1, device: 2, labels: 3 }, 'vectors') %}
  | %number %number:? %write %name        {% node({ low: 0, high: 1, word: 2, device: 3 }, 'value') %}
  | %number %number:? %number %name %store {% node({ low: 0, high: 1, address: 2, device: 3, word: 4 }, 'value') %}
  | %run %name                            {% node({ word: 0, label: 1 }, 'run') %}
  | %number %screen                       {% node({ word: 1 }, 'generator') %}
  | %generate %name                       {% node({ word: 0 }, 'generator') %}
  | %read %name                           {% node({ word: 0 }, 'interactive') %}
  | %number %name %fetch                  {% node({ word: 2 }, 'interactive') %}
  | %number %breakpoint %name             {% node({ word: 1 }, 'interactive') %}
  | %resume                               {% node({ word: 0 }, 'interactive') %}

bits -> %open %number %close                  {% node({ low: 1, high: 1 }) %}
      | %open %number %through %number %close {% node({ low: 1, high: 3 }) %}
port -> %name {% id %} | %number {% id %} | %port %number {% pick(1) %}

flow -> %flow %name               {% node({ word: 0, operand: 1 }) %}
      | %select %name %alu   {% node({ word: 0, operand: 1, choice: 2 }) %}
      | %select %name port        {% node({ word: 0, operand: 1, choice: 2 }) %}
operation  -> flow {% id %} | %name {% node({ word: 0 }) %}
sequencing -> %onward {% node({ word: 0 }) %} | %jump %name {% node({ word: 0, operand: 1 }) %}
mapped     -> operation {% id %} | %group %name {% node({ word: 1 }) %}
            | %onward {% node({ word: 0 }) %} | %jump {% node({ word: 0 }) %}

setting -> %set %bit %number        {% node({ value: 2 }) %}
         | %set %name %to %number   {% node({ field: 1, value: 3 }) %}
         | %set %name %to %address  {% node({ field: 1, value: 3 }) %}
label   -> %lbracket %name %rbracket {% pick(1) %}

oneName       -> %name
names      -> %name     {% single %} | names %name           {% append %}
labels     -> label     {% single %} | labels label          {% append %}
operations -> operation {% single %} | operations operation  {% append %}
settings   -> setting   {% single %} | settings setting      {% append %}
functions  -> %alu {% single %} | functions %alu   {% append %}
