EXAMPLES := $(notdir $(patsubst %/,%,$(wildcard fixtures/*/)))
ANNUARY := bin/annuary$(shell go env GOEXE)
VERSION = $(shell go run ./cmd/annuary --version | cut -d' ' -f2)
TARGETS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64
SHA256 := $(shell command -v sha256sum || echo shasum -a 256)

.PHONY: build report test sweep fuzz goldens starter lint bench dist

build:
	go build -o $(ANNUARY) ./cmd/annuary

# Each example is written afresh to bin/examples/NAME, and its report to out/NAME.
report: build
	@set -e; for name in $(EXAMPLES); do \
		rm -rf bin/examples/$$name; \
		$(ANNUARY) init bin/examples/$$name --example $$name >/dev/null; \
		$(ANNUARY) build bin/examples/$$name --out out/$$name; echo; \
	done

# The tests make much short-lived garbage, so collecting less often saves a sixth of their time.
test:
	GOGC=300 GOMEMLIMIT=3GiB go test -timeout 30m ./...

# make test tries each setting on one example and recalculates two workbooks. This does both for all,
# and rolls the starter through its years again.
sweep:
	go test -timeout 60m ./pipeline -run '^TestNoSettingBreaks|^TestAnySection|^TestAnyInclude|^TestTheHistoryThat|^TestLibreOfficeAgreesWithEvery|^TestReleasedFolders' -every-example
	go test ./pipeline/internal/roll -every-year

# Shrinking each new input would otherwise take up to a minute, in which nothing else is tried.
FUZZTIME := 30s
fuzz:
	@set -e; grep -ro --include='*_test.go' '^func Fuzz[A-Za-z]*' . | while IFS=': ' read -r file _ name; do \
		go test "$$(dirname $$file)" -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x; \
	done

goldens:
	go test ./pipeline -run '^TestGoldens$$' -update
	go test ./docs -run '^TestEverySetting' -update

# Values the starter in each of its years, and rewrites its statement, history/ and prior/.
starter:
	go run ./pipeline/internal/roll -story pipeline/internal/roll/starter.toml -example fixtures/starter

lint:
	test -z "$$(gofmt -l . | tee /dev/stderr)"
	go build ./...
	go vet ./...
	golangci-lint run ./...

bench: build
	go run ./pipeline/internal/bench -program $(ANNUARY) -large tpaf-2017 -small starter -largest texas-trs-2024

dist:
	rm -rf dist
	@set -e; version=$(VERSION); for target in $(TARGETS); do \
		os=$${target%-*}; name=annuary-$$version-$$target; echo $$name; \
		mkdir -p dist/$$name; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$${target#*-} go build -trimpath -ldflags=-s -o dist/$$name/ ./cmd/annuary; \
		cp -R README.md LICENSE docs pipeline/internal/pdf/FONT-LICENSE.txt dist/$$name; \
		rm dist/$$name/docs/*.go; \
		echo $$version > dist/$$name/VERSION; \
		if [ $$os = windows ]; then (cd dist && zip -qr $$name.zip $$name); else tar -C dist -czf dist/$$name.tar.gz $$name; fi; \
		rm -r dist/$$name; \
	done
	cd dist && $(SHA256) annuary-* > SHA256SUMS
