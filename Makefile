# Each target first installs what it needs, on Debian and Ubuntu. Elsewhere it names the packages.

.PHONY: demo gallery test test-inari test-browser test-python lint lint-page build-tools test-tools

DEMO_FLAGS = --profile demo

# GMP and MPFR start a shell for each file that they compile, and sh starts faster than bash.
demo: build-tools
	CONFIG_SHELL=/bin/sh cargo run --locked -p zeroset-demo $(DEMO_FLAGS)

IMAGES = docs/images

# The gallery needs the full build, so its demo shares that.
gallery: DEMO_FLAGS = --release --features zeroset/default
gallery: demo
	mkdir -p $(IMAGES)
	cargo run --release --locked --example gallery -- $(IMAGES)
	cargo run --release --locked --example walkthrough -- $(IMAGES)
	cp demo.png $(IMAGES)/degree-100.png

test: test-tools
	cargo test --release --locked

# ARM rounds through inari, and so does an x86-64 build for AVX and FMA. The flags would make cargo rebuild
# everything in the usual folder.
test-inari: build-tools
	@if grep -qsw avx /proc/cpuinfo && grep -qsw fma /proc/cpuinfo; then \
		RUSTFLAGS='-C target-feature=+avx,+fma' \
			cargo test --locked --no-default-features --profile quick --target-dir target/inari --lib -- number:: ; \
	else \
		echo 'SKIPPED: the inari build, since this processor does not list AVX and FMA' >&2; \
	fi

test-browser: build-tools
	@sh .ci/install chromium chromium-driver
	cargo test --release --locked --test suite -- --ignored

CARGO = cargo
C_CARGO_FLAGS = --release --locked
C_LIBRARIES = $(CURDIR)/target/release
C_FLAGS = -Wall -Wextra -Wpedantic -Werror -g -I bindings/c/include
C_SHARED = -L $(C_LIBRARIES) -Wl,-rpath,$(C_LIBRARIES) -lzeroset -lpthread -lm
C_STATIC = $(C_LIBRARIES)/libzeroset.a -lpthread -ldl -lm

# As a dev-dependency cbindgen would change the library's features, and Debian's is too old to read the crate.
CBINDGEN = target/tools/bin/cbindgen --config bindings/c/cbindgen.toml bindings/c/src/lib.rs

.PHONY: test-c c-header cbindgen

test-c: cbindgen
	@sh .ci/install g++ valgrind
	$(CBINDGEN) | diff bindings/c/include/zeroset.h - || { echo 'zeroset.h is stale: run `make c-header`' >&2; exit 1; }
	$(CARGO) build $(C_CARGO_FLAGS) -p zeroset-c
	$(CARGO) test $(C_CARGO_FLAGS) -p zeroset-c
	mkdir -p target/c
	$(CC) -std=c99 $(C_FLAGS) bindings/c/examples/tour.c $(C_SHARED) -o target/c/tour
	$(CXX) -std=c++11 $(C_FLAGS) -x c++ bindings/c/examples/tour.c -x none $(C_STATIC) -o target/c/tour++
	$(CC) -std=c99 $(C_FLAGS) -ffast-math bindings/c/tests/floating_point.c $(C_SHARED) -o target/c/floating_point
	cd target/c && ./floating_point && ./tour++
	cd target/c && valgrind --fair-sched=yes --leak-check=full --error-exitcode=1 ./tour

c-header: cbindgen
	$(CBINDGEN) --output bindings/c/include/zeroset.h

cbindgen: build-tools
	cargo install --quiet --locked --debug --root target/tools cbindgen@0.29.4

PYTHON = $(CURDIR)/target/python-tests
MATURIN_OPTIONS = --profile release --locked
PIP_INSTALL = -m pip install --quiet --disable-pip-version-check --no-compile
SMOKE_TEST = cd $(PYTHON) && bare/bin/python -c 'import zeroset; assert zeroset.trace(lambda x, y: x - y)' && bare/bin/zeroset --version

WHEEL = $(CURDIR)/target/wheel/zeroset-*.whl

.PHONY: wheel bench

wheel: build-tools
	@python3 -c 'import ensurepip' 2>/dev/null || sh .ci/install python3-venv
	python3 -m venv target/wheel/python
	target/wheel/python/bin/python $(PIP_INSTALL) "$$(grep ^maturin bindings/python/tools/requirements.txt)"
	rm -f $(WHEEL)
	target/wheel/python/bin/maturin build $(MATURIN_OPTIONS) --out target/wheel

# `full` has the tools and the optional packages. `bare` has only NumPy, and gets the wheel with no compiler in reach.
test-python: wheel
	rm -rf $(PYTHON)
	python3 -m venv $(PYTHON)/full
	$(PYTHON)/full/bin/python $(PIP_INSTALL) -r bindings/python/tools/requirements.txt -r benches/requirements.txt
	$(PYTHON)/full/bin/ruff check --no-cache
	$(PYTHON)/full/bin/ruff format --no-cache --check
	$(PYTHON)/full/bin/mypy bindings/python/zeroset bindings/python/tools benches/baselines
	python3 bindings/python/tools/licenses.py --check
	$(PYTHON)/full/bin/auditwheel show $(WHEEL) | tr '\n' ' ' | grep 'following *platform *tag: *"manylinux'
	$(PYTHON)/full/bin/python $(PIP_INSTALL) $(WHEEL)
	cd $(PYTHON) && full/bin/stubtest --mypy-config-file $(CURDIR)/pyproject.toml zeroset._native
	cd $(PYTHON) && PYTHONDONTWRITEBYTECODE= PYTHONPYCACHEPREFIX=$(PYTHON)/bytecode full/bin/pytest -q $(CURDIR)/bindings/python/tests
	python3 -m venv $(PYTHON)/bare
	PATH=$(PYTHON)/bare/bin python $(PIP_INSTALL) $(WHEEL)
	$(SMOKE_TEST)
	MATURIN_PEP517_ARGS="$(MATURIN_OPTIONS)" $(PYTHON)/bare/bin/python $(PIP_INSTALL) --force-reinstall --no-deps .
	$(SMOKE_TEST)

BENCH_PYTHON = target/bench/python/bin/python

# SECTIONS picks some by name. QUICK=1 only checks that they work.
bench: wheel
	@sh .ci/install time
	cargo build --release --locked
	python3 -m venv target/bench/python
	$(BENCH_PYTHON) $(PIP_INSTALL) -r benches/requirements.txt
	$(BENCH_PYTHON) $(PIP_INSTALL) --force-reinstall --no-deps $(WHEEL)
	$(BENCH_PYTHON) -B -m benches.baselines target/release/zeroset $(if $(QUICK),--quick) $(SECTIONS)

# The release profile shares its build scripts and macros with the tests.
lint: build-tools lint-page
	cargo fmt --all --check
	cargo clippy --release --locked --workspace --all-targets -- -D warnings
	cargo clippy --release --locked --workspace --all-targets --no-default-features -- -D warnings
	RUSTDOCFLAGS='-D warnings' cargo doc --release --locked --no-deps --lib

PAGE = src/command/view/page
NODE = target/node/node_modules

lint-page:
	@command -v npm >/dev/null || sh .ci/install npm
	npm install --silent --no-save --prefix target/node eslint@9 @eslint/js@9 globals@15 typescript@5
	NODE_PATH=$(NODE) $(NODE)/.bin/eslint --config .ci/eslint.config.cjs $(PAGE)
	$(NODE)/.bin/tsc --allowJs --checkJs --noEmit --strict --target es2022 --module es2022 $(PAGE)/*.js

build-tools:
	@sh .ci/install gcc libc6-dev m4

test-tools: build-tools
	@sh .ci/install mesa-vulkan-drivers libegl1 libgl1-mesa-dri
