# make demo       install the package and print the Wingo and Hoel analyses
# make test       run all tests, lints and R CMD check; each test-* and lint-* also runs alone
# make setup      install what development needs and this machine lacks
# make install    install the package into LIBRARY
# make document   regenerate R/extendr-wrappers.R, NAMESPACE and man/
# make authors    regenerate inst/AUTHORS from Cargo.lock
# make data       rebuild data/ from data-raw/
# make validate   run the scripts in tools/validate/
# make portable   build with the oldest Rust allowed, and test the scalar and the ARM paths
# make bench      time the package against its peers
# make release    build and check a tarball that carries its crates
# make clean      remove all that was built

BUILD := .build
LIBRARY := $(CURDIR)/$(BUILD)/library
TARBALL := $(BUILD)/burrlife_$(shell sed -n 's/^Version: *//p' DESCRIPTION).tar.gz
MANIFEST := --manifest-path src/rust/Cargo.toml

# Every installation, those inside R CMD build and R CMD check included, shares one target
# directory, so the release build happens once.
BURRLIFE_TARGET_DIR ?= $(CURDIR)/src/rust/target
export BURRLIFE_TARGET_DIR
export CARGO_TARGET_DIR := $(BURRLIFE_TARGET_DIR)
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))
export PATH := $(shell sh -c '. tools/find-rust.sh && echo "$$PATH"' 2> /dev/null || echo "$$PATH")

MAKEFLAGS += --no-print-directory
.NOTPARALLEL:
.PHONY: demo test test-rust test-r lint-rust lint-r lint-generated setup setup-run library \
	install document authors data tarball validate portable bench release clean

demo: install
	Rscript inst/demo-analyses/wingo.R
	Rscript inst/demo-analyses/hoel.R

# The Rust checks run beside the release build, and R CMD check beside the R lints. Each of those two
# reports afterwards.
test: setup
	@$(MAKE) -o setup --keep-going test-rust lint-rust > $(BUILD)/test-rust.log 2>&1 & rust=$$!; \
	$(MAKE) -o setup-run install || { wait $$rust; exit 1; }; \
	$(MAKE) -o setup test-r > $(BUILD)/test-r.log 2>&1 & check=$$!; \
	$(MAKE) -o setup -o install --keep-going lint-r lint-generated; status=$$?; \
	wait $$rust || status=1; wait $$check || status=1; \
	cat $(BUILD)/test-rust.log $(BUILD)/test-r.log; exit $$status

test-rust: setup
	cargo test $(MANIFEST) --locked --package burrlife-core --no-fail-fast

# Building the tarball has just run the vignettes. `make release` runs them again in its check.
test-r: tarball
	NOT_CRAN=true sh tools/check.sh $(TARBALL) --no-vignettes

lint-rust: setup
	cargo fmt $(MANIFEST) --all --check
	Rscript tools/layers.R
	cargo clippy $(MANIFEST) --locked --workspace --all-targets -- -D warnings

lint-r: setup install
	Rscript tools/lint.R

lint-generated: setup install
	Rscript tools/document.R --check

setup: library
	sh tools/setup.sh develop

setup-run: library
	sh tools/setup.sh run

library:
	@mkdir -p "$(LIBRARY)"

install: setup-run
	R CMD INSTALL --library="$(LIBRARY)" .

# Compiles src/ alone, because the R code may not load until its wrappers are current.
document: setup
	mkdir -p $(BUILD)/compiled
	R CMD INSTALL --libs-only --no-test-load --library=$(BUILD)/compiled .
	Rscript tools/document.R

authors: setup
	Rscript tools/authors.R

data: setup-run
	Rscript data-raw/build.R

# R CMD build copies the whole tree before it reads .Rbuildignore, so it gets a lean copy. tar keeps
# the files' times, by which cargo knows that nothing has changed.
tarball: setup
	rm -rf $(BUILD)/burrlife $(TARBALL)
	mkdir -p $(BUILD)/burrlife
	tar -cf - --exclude=./.git --exclude=./$(BUILD) --exclude=./src/rust/target . \
	  | tar -xf - -C $(BUILD)/burrlife
	cd $(BUILD) && R CMD build burrlife

validate: setup install
	@failed=; for script in tools/validate/*.R; do \
	  echo "Rscript $$script"; Rscript "$$script" || failed="$$failed $$script"; \
	done; \
	if [ -n "$$failed" ]; then echo "Failed:$$failed" >&2; exit 1; fi

portable:
	sh tools/setup.sh portable
	sh tools/portable.sh $(BUILD)/portable

bench: install
	sh tools/setup.sh bench
	Rscript inst/bench/run.R

release: authors tarball
	sh tools/setup.sh release
	sh tools/release.sh $(TARBALL) $(BUILD)/release

clean:
	sh cleanup
	rm -rf $(BUILD) src/rust/target src/*.o src/*.so src/*.dll
