PREFIX ?= /usr/local
# For example: make test FILTER=Checkpoint
FILTER ?=
# Passed to every build, for example: make build BUILD_FLAGS=-p:RunAnalyzers=false
BUILD_FLAGS ?=
# false builds a program that runs on the .NET runtime. It is quicker to build, and slower to start.
NATIVE ?= $(shell scripts/can-build-native.sh && echo true || echo false)
# Debian's modules are installed for the system's Python, whichever one comes first on the path.
PYTHON ?= /usr/bin/python3 -B
# Where make bench keeps today's DOLFINx. Without micromamba it takes the system's.
DOLFINX ?= $(CURDIR)/artifacts/dolfinx
# What make dist packs.
SYSTEMS ?= linux-x64 linux-arm64 osx-arm64 win-x64

SOLUTION := SplitLsq.Mpi.sln
PROGRAM := artifacts/program
RELEASE := --configuration Release -nodeReuse:false -p:Native=$(NATIVE) $(BUILD_FLAGS)

RUN_PACKAGES := mpich libmetis5
TEST_PACKAGES := $(RUN_PACKAGES) openmpi-bin gmsh python3-vtk9 chromium git gcc libc6-dev strace perl
LINT_PACKAGES := shellcheck flake8 mypy git
BENCH_PACKAGES := $(RUN_PACKAGES) gmsh python3-numpy

.PHONY: build demo test lint install pack dist test-systems bench costs kernels clean
.NOTPARALLEL:

# Unless it is native, the program looks for .NET behind the link beside it first, so it starts wherever the SDK is installed.
build:
	dotnet publish src/Cli $(RELEASE) --output $(PROGRAM)
	@mv -f $(PROGRAM)/SplitLsq.Cli $(PROGRAM)/splitlsq
	@ln -sfn "$$(dotnet --list-runtimes | sed -n 's|^Microsoft.NETCore.App .*\[\(.*\)/shared/.*|\1|p' | tail -n 1)" $(PROGRAM)/dotnet
	@mkdir -p bin && ln -sf ../$(PROGRAM)/splitlsq bin/splitlsq

demo: build
	@scripts/demo.sh $(RUN_PACKAGES)

test: build
	@scripts/install-packages.sh $(TEST_PACKAGES) || echo "The tests that need those packages will fail."
	dotnet build $(SOLUTION) $(RELEASE)
	@rm -rf artifacts/test-results
	dotnet test $(SOLUTION) --configuration Release --no-build -maxcpucount:1 --logger trx --results-directory artifacts/test-results $(if $(FILTER),--filter '$(FILTER)')

lint:
	@scripts/install-packages.sh $(LINT_PACKAGES)
	dotnet build $(SOLUTION) $(RELEASE)
	dotnet format whitespace --folder --exclude artifacts --verify-no-changes
	dotnet format style $(SOLUTION) --no-restore --verify-no-changes
	scripts/lint-scripts.sh

install: build
	mkdir -p "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/lib"
	rm -rf "$(DESTDIR)$(PREFIX)/lib/splitlsq"
	cp -RP $(PROGRAM) "$(DESTDIR)$(PREFIX)/lib/splitlsq"
	ln -sf ../lib/splitlsq/splitlsq "$(DESTDIR)$(PREFIX)/bin/splitlsq"

pack:
	dotnet pack src/SplitLsq $(RELEASE) --output artifacts/packages
	dotnet pack src/Cli $(RELEASE) --output artifacts/packages

dist:
	scripts/dist.sh $(NATIVE) $(SYSTEMS)

# Slow. They need root, and the last needs micromamba.
test-systems: build dist
	tests/systems/archives.sh
	tests/cluster/slurm.sh
	tests/cluster/hostfile.sh
	tests/systems/modules.sh

bench: build
	@scripts/install-packages.sh $(BENCH_PACKAGES)
	@test -d $(DOLFINX)/bin || micromamba create -y -q -p $(DOLFINX) -c conda-forge fenics-dolfinx mpich \
		|| scripts/install-packages.sh python3-dolfinx libopenblas0-pthread
	$(PYTHON) bench/compare.py $$(test -d $(DOLFINX)/bin && echo --dolfinx $(DOLFINX)) $(ARGS)

costs: build
	@scripts/install-packages.sh $(RUN_PACKAGES) gmsh python3-numpy
	$(PYTHON) bench/costs.py $(ARGS)

kernels:
	@scripts/install-packages.sh $(RUN_PACKAGES) python3-numpy
	$(PYTHON) bench/kernels.py $(ARGS)

clean:
	rm -rf artifacts bin
