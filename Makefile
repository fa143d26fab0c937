# Each target first installs what it needs, on Debian and Ubuntu. Elsewhere it names the packages.

.PHONY: demo gallery test test-inari test-browser lint lint-page build-tools test-tools

demo: build-tools
	cargo run --release --locked --example demo

IMAGES = docs/images

gallery: demo
	mkdir -p $(IMAGES)
	cargo run --release --locked --example gallery -- $(IMAGES)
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

# The release profile shares its build scripts and macros with the tests.
lint: build-tools lint-page
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- -D warnings
	cargo clippy --release --locked --all-targets --no-default-features -- -D warnings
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
