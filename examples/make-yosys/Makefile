# Each deck becomes a checked netlist, which Yosys maps onto the four-input tables of an FPGA.
DECKSMITH ?= decksmith
DECKS := blinker voter

all: $(DECKS:%=build/%.json)

build/%.v: %.ddl
	$(DECKSMITH) synth $< --module-path library -o $@ --depfile build/$*.d

build/%.json: build/%.v
	yosys -q -p 'read_verilog $<; synth -flatten -auto-top -lut 4; write_json $@'

clean:
	rm -rf build

# These name the module libraries that each deck turned out to need.
-include $(wildcard build/*.d)

.PHONY: all clean
.SECONDARY: $(DECKS:%=build/%.v)
.DELETE_ON_ERROR:
