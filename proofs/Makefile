# make                 compile, audit the theorems' assumptions, and recheck with coqchk
# make Statements.vo   compile only the definitions, which is enough to compute with them
# make clean

COQC ?= coqc
COQCHK ?= coqchk
COQDEP ?= coqdep

ROOT := -Q . Zadim
SOURCES := $(shell grep '\.v$$' _CoqProject)
OBJECTS := $(SOURCES:.v=.vo)
THEOREMS := output_is_matching lemma_9 lemma_10 lemma_11 theorem_1 theorem_2 theorem_3

.PHONY: all assumptions recheck clean
.DELETE_ON_ERROR:

all: assumptions recheck

%.vo: %.v
	$(COQC) -q $(ROOT) $<

# Each theorem must have the type that Statements.v gives it, and must rest on nothing:
# no axiom, no admitted proof and no disabled kernel check.
assumptions: $(OBJECTS)
	@mkdir -p .audit
	@for name in $(THEOREMS); do \
	  printf '%s\n' 'From Zadim Require Statements Main.' \
	    "Definition audited : Zadim.Statements.$${name}_statement := Zadim.Main.$$name." \
	    'Print Assumptions audited.' > .audit/Audit.v; \
	  report=$$($(COQC) -q $(ROOT) .audit/Audit.v) || exit 1; \
	  printf '%s: %s\n' "$$name" "$$report"; \
	  test "$$report" = 'Closed under the global context' || exit 1; \
	done

# -norec rechecks these modules and takes the standard library as installed.
recheck: $(OBJECTS)
	$(COQCHK) -silent -bytecode-compiler yes $(ROOT) $(SOURCES:%.v=-norec Zadim.%)

clean:
	rm -rf .audit .depend .*.aux .*.cache *.vo *.vok *.vos *.glob

.depend: _CoqProject $(SOURCES)
	$(COQDEP) -f _CoqProject > $@

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif
