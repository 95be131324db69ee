# make          an optimised build/ambit
# make run      serves a preset's sample on loopback, from a store in build/data (PRESET=fleet, LISTEN=127.0.0.1:7480)
# make cluster  the same from three nodes on a throwaway PostgreSQL (PRESET=fleet, PORT=7481)
# make example  a Django portal on the sites preset, with Mosquitto and simulated devices
# make package  Debian packages, a wheel and an npm tarball, in build/packages
# make test     every test
# make test-clone  builds and installs the last commit from a clone
# make lint     the formatter, clang-tidy, and the linters for Python and shell
# make sanitize the core's tests under ASan and UBSan
# make tsan     readers and writers of a store under ThreadSanitizer
# make fuzz     each fuzz target for FUZZ_SECONDS
# make bench    the benchmark of docs/performance.md
# make bench-cluster  nodes on PostgreSQL, up to ten million devices
# make bench-broker  Mosquitto with and without the plugin, at a million devices
# make soak     ten minutes of mixed load on three nodes
# make bench-console  the console in Chromium, at a million devices
# make bench-peers  the same workload on Casbin, Cedar, SpiceDB and Cerbos (CHART=docs/peers.svg)
# Each installs the Debian packages that it lacks.

PRESET ?= fleet
PORT ?= 7481
LISTEN ?= 127.0.0.1:7480
SAMPLE_NAMES = $(wildcard console/samples/$(PRESET).yaml)
WERROR ?= OFF
FUZZ_SECONDS ?= 180
# Debian's own, which sees the packages that apt installs.
PYTHON ?= /usr/bin/python3
export CMAKE_BUILD_PARALLEL_LEVEL ?= $(shell nproc)

.PHONY: all configure run cluster example package test test-clone lint format sanitize tsan fuzz bench bench-broker bench-cluster bench-console bench-peers soak clean
.NOTPARALLEL:

all: configure
	cmake --build build --target ambit_program

# It keeps the generator of a build/ that plain CMake made.
configure:
	@scripts/install-packages build
	cmake $(if $(wildcard build/Makefile),-B build,--preset release) \
	  -D AMBIT_WERROR=$(WERROR) --log-level=WARNING

run: all
	@[ -e 'build/data/$(PRESET)/ambit.db' ] || { \
	  build/ambit import --data 'build/data/$(PRESET)' --preset '$(PRESET)' \
	  $(if $(SAMPLE_NAMES),&& build/ambit import --data 'build/data/$(PRESET)' $(SAMPLE_NAMES)); }
	@exec build/ambit serve --data 'build/data/$(PRESET)' --listen '$(LISTEN)' --print-example \
	  --sample-links '$(PRESET)'

cluster: all
	@scripts/install-packages cluster
	@exec $(PYTHON) scripts/cluster.py --preset '$(PRESET)' --port '$(PORT)'

example: all
	@scripts/install-packages example
	@exec $(PYTHON) examples/portal/run.py

package: all
	@scripts/install-packages package
	scripts/package

test: configure
	@scripts/install-packages test
	@scripts/install-node-modules tests/e2e/provider
	@scripts/install-node-modules tests/browser
	@scripts/install-node-modules integrations/node
	cmake --build build
	ctest --test-dir build --output-on-failure --no-tests=error -j 2
	$(PYTHON) -m pytest -q -rs tests/e2e
	echo postgres pgbouncer | xargs -n 1 -P 2 $(PYTHON) -m pytest -q -rs tests/e2e --store
	npm --prefix integrations/node test
	scripts/package
	$(PYTHON) -m pytest -q -rs tests/install
	cd tests/browser && node_modules/.bin/playwright test --project=tests

test-clone:
	@scripts/install-packages build test
	$(PYTHON) -m pytest -q -rs tests/install --clone

lint:
	@scripts/install-packages build test lint
	cmake --preset lint --log-level=WARNING
	scripts/lint

format:
	@scripts/install-packages lint
	find include src integrations/mosquitto tests bench -name '*.h' -o -name '*.cpp' | xargs clang-format-19 -i
	@scripts/install-node-modules console
	npm --prefix console run --silent format
	@scripts/install-node-modules integrations/node
	npm --prefix integrations/node run --silent format

sanitize:
	@scripts/install-packages build test sanitize
	cmake --preset sanitize --log-level=WARNING
	cmake --build build/sanitize --target core_tests
	ctest --test-dir build/sanitize --output-on-failure --no-tests=error -j 2 -L core

tsan:
	@scripts/install-packages build test sanitize
	cmake --preset tsan --log-level=WARNING
	cmake --build build/tsan --target concurrency_tests
	ctest --test-dir build/tsan --output-on-failure --no-tests=error -R concurrency_tests

fuzz:
	@scripts/install-packages build sanitize
	cmake --preset fuzz --log-level=WARNING
	cmake --build build/fuzz --target fuzzers
	scripts/fuzz $(FUZZ_SECONDS)

bench: all
	@scripts/install-packages bench
	cmake --build build --target ambit_bench ambit_store_bench
	$(PYTHON) bench/run.py

bench-cluster: all
	@scripts/install-packages bench
	cmake --build build --target ambit_cluster_bench
	PYTHONPATH=scripts $(PYTHON) bench/nodes.py

bench-broker: all
	@scripts/install-packages bench
	PYTHONPATH=scripts $(PYTHON) bench/broker_rate.py

soak: all
	@scripts/install-packages bench
	PYTHONPATH=scripts $(PYTHON) bench/soak.py

bench-console: all
	@scripts/install-packages test
	@scripts/install-node-modules tests/browser
	cd tests/browser && node_modules/.bin/playwright test --project=bench

bench-peers: all
	@scripts/install-packages bench peers
	cmake --build build --target ambit_bench
	$(PYTHON) bench/peers/run.py $(if $(CHART),--chart '$(CHART)')

clean:
	rm -rf build
