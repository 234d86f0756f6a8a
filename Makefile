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

.PHONY: all help run tools header install stage test test-rust test-c test-published lint bench clean
.DELETE_ON_ERROR:

all: build/libspq.a ## build the command and the libraries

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

header: tools ## regenerate include/spq.h
	$(CARGO) run --locked --quiet --example header > include/spq.h.new
	mv include/spq.h.new include/spq.h

# A relative PREFIX is taken from here, since the installed files must name it in full.
configure = sed -e 's|@PREFIX@|$(abspath $(PREFIX))|' -e 's|@LIBDIR@|$(abspath $(LIBDIR))|' \
  -e 's|@INCLUDEDIR@|$(abspath $(INCLUDEDIR))|' -e 's|@VERSION@|$(VERSION)|'
bin := $(DESTDIR)$(abspath $(BINDIR))
lib := $(DESTDIR)$(abspath $(LIBDIR))
include := $(DESTDIR)$(abspath $(INCLUDEDIR))
share := $(DESTDIR)$(abspath $(DATADIR))

install: all ## install under PREFIX, inside DESTDIR if that is set
	install -d '$(bin)' '$(lib)/pkgconfig' '$(include)'
	install -m 755 build/spq '$(bin)'
	install -m 755 build/libspq.so '$(lib)/libspq.so.$(VERSION)'
	ln -sf libspq.so.$(VERSION) '$(lib)/libspq.so.0'
	ln -sf libspq.so.0 '$(lib)/libspq.so'
	install -m 644 build/libspq.a '$(lib)'
	install -m 644 include/spq.h include/spq_gmp.h '$(include)'
	$(configure) packaging/spq.pc.in > '$(lib)/pkgconfig/spq.pc'

# The tests of other languages use an installed copy, as users do.
stage: all
	@rm -rf '$(STAGE)'
	@$(MAKE) --silent install DESTDIR= PREFIX='$(STAGE)' BINDIR='$(STAGE)/bin' LIBDIR='$(STAGE)/lib' \
	  INCLUDEDIR='$(STAGE)/include' DATADIR='$(STAGE)/share'

test: test-rust test-c ## run the tests

test-rust: tools
	$(CARGO) test --locked

test-c: stage
	c_tests/run '$(STAGE)'

test-published: tools ## check against the published data in the folder SPQ_DATA
	$(CARGO) test --locked --test published -- --ignored --skip slow

lint: tools ## check the format, the lints and that the header is current
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) run --locked --quiet --example header | diff include/spq.h -

bench: tools ## time the main jobs against their targets
	$(CARGO) bench --locked --bench targets

clean: ## remove all that was built
	rm -rf build '$(CARGO_TARGET_DIR)'
