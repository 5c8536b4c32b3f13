# Checks the proofs, and builds the program that tests/proofs compares the Python with.
# Everything is written into build/coq at the root of the repository.
BUILD := ../../../build/coq
PACKAGES := coq libcoq-mathcomp-ssreflect libcoq-mathcomp-algebra \
	libcoq-mathcomp-algebra-tactics libcoq-mathcomp-zify ocaml
SOURCES := $(wildcard *.v)
PROOFS := $(basename $(filter-out Extract.v,$(SOURCES)))
# MathComp itself gives these warnings whenever it is loaded or extracted.
COQC := coqc -q -R . WQ -w -notation-overridden,-ambiguous-paths,-extraction

.PHONY: all tools packages
.DELETE_ON_ERROR:

all: $(BUILD)/assumptions.txt $(BUILD)/extracted
	@echo "Coq has checked every claim of Spec.v, and no proof rests on an assumption."

packages:
	@echo $(PACKAGES)

tools:
	@mkdir -p $(BUILD)
	@echo 'From mathcomp Require ssreflect ssralg zify ring.' > $(BUILD)/Probe.v
	@cd $(BUILD) && { ocamlopt -version && $(COQC) Probe.v; } > probe.log 2>&1 || { \
		cat probe.log; \
		echo "The proofs need Coq 8.16, MathComp 1.15 and OCaml. On Debian 12, install them with"; \
		echo "  apt-get install $(PACKAGES)"; exit 1; } >&2

# A file needs those that it names after "From WQ Require Import".
needs = $(shell sed -n 's/^From WQ Require Import \(.*\)\.$$/\1/p' $(1).v)
$(foreach name,$(basename $(SOURCES)),\
	$(eval $(BUILD)/$(name).vo: $(foreach other,$(call needs,$(name)),$(other).v $(BUILD)/$(other).vo)))

$(BUILD)/%.vo: %.v | tools
	@echo "coqc $<"
	@cp $< $(BUILD) && cd $(BUILD) && $(COQC) $<

# The audit is written afresh from the sources, so nothing can be left off it. Each claim of Spec.v
# must have a theorem of its name that proves just that claim, and no lemma, theorem or example may
# rest on an assumption. An axiom or an admitted proof is one.
$(BUILD)/assumptions.txt: $(PROOFS:%=$(BUILD)/%.vo) audit.awk .
	@awk -f audit.awk $(PROOFS:=.v) > $(BUILD)/Audit.v
	@cd $(BUILD) && $(COQC) Audit.v > assumptions.txt
	@test "$$(cat $@)" = "Closed under the global context" || { \
		echo "The proofs rest on assumptions:"; cat $@; exit 1; } >&2

$(BUILD)/extracted: $(BUILD)/Extract.vo driver.ml
	@cp driver.ml $(BUILD)
	cd $(BUILD) && ocamlopt -w -a extracted.mli extracted.ml driver.ml -o extracted
