# Builds, tests and installs spq. `make help` lists the targets.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

CARGO ?= cargo
OBJCOPY ?= objcopy
CFLAGS ?= -O2 -g
CARGO_TARGET_DIR ?= target
export CARGO_TARGET_DIR

CURVE ?= x^3*y + y^3*z + z^3*x
RANGE ?= 100

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
RELEASE := $(CARGO_TARGET_DIR)/release
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
STAGE := $(CURDIR)/build/stage

SMALLJAC := $(addprefix bindings/smalljac/,curves.c ranges.c files.c)
HEADERS := include/spq.h include/smalljac/smalljac.h bindings/smalljac/layer.h
COMPILE = $(CC) -std=c99 -Wall -Wextra -fPIC -Iinclude -Iinclude/smalljac $(CPPFLAGS) $(CFLAGS)
# The GP functions are built where PARI's headers are.
HAVE_PARI := $(shell $(CC) $(CPPFLAGS) -include pari/pari.h -E -x c /dev/null >/dev/null 2>&1 && echo yes)
STATIC := libspq.a libspq_smalljac.a libspq_smalljac_backend.a
SHARED := libspq.so libspq_smalljac.so

.PHONY: all help run tools header install uninstall dist stage check lint bench fuzz clean
.PHONY: test test-rust test-c test-hosts test-slow test-published test-install
.DELETE_ON_ERROR:

all: $(addprefix build/,$(STATIC) libspq_smalljac.so $(if $(HAVE_PARI),libspq_gp.so)) ## build the command and the libraries
	@$(if $(HAVE_PARI),,echo 'The GP functions are left out: they need the headers of PARI (libpari-dev).')

help:
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 18

run: build/libspq.a ## print the traces of CURVE over RANGE
	@build/spq traces '$(CURVE)' '$(RANGE)'

define check-tools
	@command -v $(CARGO) >/dev/null || { echo 'spq needs Rust 1.89 or later: install it with rustup.' >&2; exit 1; }
	@printf '#include <gmp.h>\nint main(void) { return !gmp_version; }\n' \
	  | $(CC) $(CPPFLAGS) -x c - $(LDFLAGS) -lgmp -o /dev/null 2>/dev/null \
	  || { echo 'spq needs a C compiler and GMP 6.2 or later: install libgmp-dev (Debian, Ubuntu) or gmp-devel (Fedora).' >&2; exit 1; }
endef

tools:
	$(check-tools)

# Cargo's archive shows every symbol of Rust's runtime. Linking it into one object lets all but ours be hidden.
build/libspq.a: $(SOURCES)
	$(check-tools)
	$(CARGO) build --release --locked
	@mkdir -p build
	@rm -f $@ build/spq build/libspq.so
	@cp $(RELEASE)/spq $(RELEASE)/libspq.so build/
	@$(LD) -r --gc-sections --force-group-allocation -o build/spq.o \
	  $$(nm -D --defined-only build/libspq.so | sed 's/.* /-u /') $(RELEASE)/libspq.a
	@$(OBJCOPY) --wildcard --keep-global-symbol='spq_*' --strip-debug -R .llvmbc -R .llvmcmd build/spq.o
	@$(AR) rcs $@ build/spq.o

build/alone/%.o: bindings/smalljac/%.c $(HEADERS)
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

build/beside/%.o: bindings/smalljac/%.c $(HEADERS)
	@mkdir -p $(@D)
	$(COMPILE) -DSPQ_BACKEND -c $< -o $@

ALONE := $(SMALLJAC:bindings/smalljac/%.c=build/alone/%.o)
build/libspq_smalljac.a: $(ALONE)
build/libspq_smalljac_backend.a: $(SMALLJAC:bindings/smalljac/%.c=build/beside/%.o) build/beside/backend.o
build/libspq_smalljac.a build/libspq_smalljac_backend.a:
	$(AR) rcs $@ $^

# These two find libspq beside them, wherever they are installed.
LINK = -shared $(LDFLAGS) -Wl,-rpath,'$$ORIGIN' -Lbuild -lspq -o $@

build/libspq_smalljac.so: $(ALONE) build/libspq.a
	$(CC) $(ALONE) -Wl,-soname,libspq_smalljac.so.0 $(LINK) -lm

build/libspq_gp.so: bindings/pari/spq_gp.c include/spq.h build/libspq.a
	$(COMPILE) -std=gnu99 -pthread $< $(LINK)

header: tools ## regenerate include/spq.h
	$(CARGO) run --locked --quiet --example header > include/spq.h.new
	mv include/spq.h.new include/spq.h

# A relative PREFIX is taken from here, since the installed files must name it in full.
configure = sed -e 's|@PREFIX@|$(abspath $(PREFIX))|' -e 's|@LIBDIR@|$(abspath $(LIBDIR))|' \
  -e 's|@INCLUDEDIR@|$(abspath $(INCLUDEDIR))|' -e 's|@VERSION@|$(VERSION)|' \
  -e "s|@WRAP@|$$(nm build/beside/backend.o | sed -n 's/.* T __wrap_/,--wrap=/p' | tr -d '\n')|"
bin := $(DESTDIR)$(abspath $(BINDIR))
lib := $(DESTDIR)$(abspath $(LIBDIR))
include := $(DESTDIR)$(abspath $(INCLUDEDIR))
share := $(DESTDIR)$(abspath $(DATADIR))

SCRIPTS := spq-slurm spq-parallel
PKGCONFIG := spq.pc spq-smalljac.pc spq-smalljac-backend.pc
COMPLETIONS := bash:bash-completion/completions/spq zsh:zsh/site-functions/_spq fish:fish/vendor_completions.d/spq.fish

install: all ## install under PREFIX, inside DESTDIR if that is set
	install -d '$(bin)' '$(lib)/pkgconfig' '$(include)/spq-smalljac' '$(share)/spq' '$(share)/man/man1'
	install -m 755 build/spq $(addprefix packaging/cluster/,$(SCRIPTS)) '$(bin)'
	install -m 644 $(addprefix build/,$(STATIC)) '$(lib)'
	set -e; for name in $(SHARED); do \
	  install -m 755 build/$$name '$(lib)'/$$name.$(VERSION); \
	  ln -sf $$name.$(VERSION) '$(lib)'/$$name.0; \
	  ln -sf $$name.0 '$(lib)'/$$name; \
	done
	install -m 644 include/spq.h include/spq_gmp.h '$(include)'
	install -m 644 include/smalljac/smalljac.h '$(include)/spq-smalljac'
	set -e; for name in $(PKGCONFIG); do $(configure) packaging/$$name.in > '$(lib)'/pkgconfig/$$name; done
	install -m 644 bindings/magma/spq.m '$(share)/spq'
	install -m 755 $(addprefix packaging/cluster/,$(SCRIPTS)) '$(share)/spq'
	build/spq manual > '$(share)/man/man1/spq.1'
	set -e; for pair in $(COMPLETIONS); do \
	  install -d '$(share)'/$$(dirname $${pair#*:}); \
	  build/spq completions $${pair%:*} > '$(share)'/$${pair#*:}; \
	done
ifdef HAVE_PARI
	install -m 755 build/libspq_gp.so '$(lib)'
	$(configure) bindings/pari/spq.gp.in > '$(share)/spq/spq.gp'
endif

uninstall: ## remove what install put there
	rm -f $(foreach name,spq $(SCRIPTS),'$(bin)/$(name)')
	rm -f '$(include)/spq.h' '$(include)/spq_gmp.h' '$(share)/man/man1/spq.1'
	rm -f $(foreach name,$(STATIC) $(SHARED) $(SHARED:=.0) $(SHARED:=.$(VERSION)) libspq_gp.so,'$(lib)/$(name)')
	rm -f $(foreach name,$(PKGCONFIG),'$(lib)/pkgconfig/$(name)')
	for pair in $(COMPLETIONS); do rm -f '$(share)'/$${pair#*:}; done
	rm -rf '$(include)/spq-smalljac' '$(share)/spq'

dist: ## make a source tarball of the last commit, in build/
	@mkdir -p build
	git archive --prefix=spq-$(VERSION)/ --output=build/spq-$(VERSION).tar.gz HEAD

# The tests of other languages use an installed copy, as users do.
stage: all
	@rm -rf '$(STAGE)'
	@$(MAKE) --silent install DESTDIR= PREFIX='$(STAGE)' BINDIR='$(STAGE)/bin' LIBDIR='$(STAGE)/lib' \
	  INCLUDEDIR='$(STAGE)/include' DATADIR='$(STAGE)/share'

test: test-rust test-c test-hosts ## run the tests

test-rust: tools
	$(CARGO) test --locked

test-c: stage
	c_tests/run '$(STAGE)'
	abi/run '$(STAGE)'

test-hosts: stage
	tests/hosts/run '$(STAGE)'

test-slow: tools ## run the tests that take minutes
	$(CARGO) test --locked --test suite -- --ignored --skip published

test-install: dist ## install from the tarball, from git, by cargo and by pip
	packaging/test build/spq-$(VERSION).tar.gz

test-published: tools ## check against the published data in the folder SPQ_DATA
	$(CARGO) test --locked --test suite -- --ignored published --skip slow

check: tools ## the quick part of lint and test, for use while editing
	$(CARGO) fmt --check
	python3 .ci/imports.py
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) test --locked --lib --bins

lint: tools ## check the format, the lints, the imports and that the header is current
	$(CARGO) fmt --check
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	python3 .ci/imports.py
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) clippy --locked --manifest-path fuzz/Cargo.toml -- -D warnings
	$(CARGO) run --locked --quiet --example header | diff include/spq.h -
	$(COMPILE) -pedantic -Werror -fsyntax-only $(SMALLJAC)
	$(COMPILE) -pedantic -Werror -fsyntax-only -DSPQ_BACKEND bindings/smalljac/*.c
	$(COMPILE) -std=gnu99 -Werror -fsyntax-only bindings/pari/spq_gp.c
	ruff check --config bindings/python/pyproject.toml bindings/python tests .ci
	ruff format --check --config bindings/python/pyproject.toml bindings/python tests .ci
	mypy --config-file bindings/python/pyproject.toml bindings/python/spq .ci/imports.py
	shellcheck -x -e SC2016 .ci/run abi/run c_tests/run tests/hosts/run packaging/test packaging/cluster/* fuzz/run

bench: tools ## time the main jobs against their targets
	$(CARGO) bench --locked --bench targets

FUZZ_SECONDS ?= 60
fuzz: tools ## fuzz each reader for FUZZ_SECONDS
	fuzz/run $(FUZZ_SECONDS)

clean: ## remove all that was built
	rm -rf build '$(CARGO_TARGET_DIR)'
