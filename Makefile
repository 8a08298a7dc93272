CARGO ?= cargo

.PHONY: all test test-all fuzz lint bench examples install clean

all:
	$(CARGO) build --release --locked

# Every program, and a fixed sample of them under each slow variant.
test:
	$(CARGO) test --locked

# Every program under every variant. VARIANTS=sanitize,clang-O3 picks some.
VARIANTS ?= all
test-all:
	NIFC_TEST_VARIANTS=$(VARIANTS) $(CARGO) test --locked

# Each fuzzer in turn, from a new seed. TARGETS='nurl checkers' picks some.
SECONDS ?= 600
SEED ?= $(shell date +%s)
fuzz:
	NIFC_FUZZ_SECONDS=$(SECONDS) NIFC_TEST_SEEDS=$(SEED)..$$(($(SEED) + 1)) \
		CARGO_PROFILE_DEV_OPT_LEVEL=1 \
		$(CARGO) test --locked --test fuzz -- --nocapture --test-threads 1 $(TARGETS)

C_FILES = $(shell find runtime src -name '*.[ch]')
C_UNITS = $(wildcard runtime/*.c runtime/nurl/*.c runtime/japl/*.c runtime/bridge/*.c)
STRICT = -std=c99 -pedantic -Wall -Wextra -Werror

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --locked --no-deps --lib
	clang-format --dry-run --Werror $(C_FILES)
	for cc in gcc clang 'gcc -DNIFC_PORTABLE'; do \
		$$cc $(STRICT) -fsyntax-only -Iruntime $(C_UNITS) || exit; \
	done
	shellcheck .ci/*
	ruff format --check --no-cache --line-length 100 benches
	ruff check --no-cache --line-length 100 benches
	mypy --strict --cache-dir target/mypy benches/library

# ARGS takes name filters and --rounds N.
bench:
	$(CARGO) bench --locked --bench compare -- $(ARGS)

# Builds each example into target/examples.
EXAMPLES = $(wildcard examples/nurl/*.nu examples/japl/*.jpl)
examples: $(patsubst examples/%,target/examples/%,$(basename $(EXAMPLES)))

target/examples/%: examples/%.nu all
	@mkdir -p $(@D)
	target/release/nifc build $< -o $@

target/examples/%: examples/%.jpl all
	@mkdir -p $(@D)
	target/release/nifc build $< -o $@

# Into cargo's own folder, or under PREFIX.
install:
	$(CARGO) install --locked --profile dist --path . $(if $(PREFIX),--root $(PREFIX))

clean:
	$(CARGO) clean
