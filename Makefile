DESCRIBED := $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
VERSION ?= $(DESCRIBED)
SOAK_INSTANCES ?= 100000
FUZZ_TIME ?= 2m
LINTER = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build test lint race soak fuzz bench dist check-install clean

build:
	go build -trimpath -ldflags "-X main.version=$(VERSION)" -o rmaopt ./cmd/rmaopt

test:
	go test ./...

lint:
	go vet ./...
	CGO_ENABLED=0 go vet ./...
	go run $(LINTER) run ./...

# The tests that solve on several goroutines, under the race detector.
race:
	go test -race -run 'Threads|Concurrent|Limits|Conformance|Panic|ZonesAndRegions' \
		. ./solver/... ./internal/parallel ./internal/branchcut

soak:
	go test -v -timeout 0 -run '^TestSoak' . -instances $(SOAK_INSTANCES)

fuzz:
	scripts/fuzz $(FUZZ_TIME)

# BENCH takes the flags of cmd/rmaopt/internal/bench, such as BENCH='-only staff'.
bench: build
	go run ./cmd/rmaopt/internal/bench $(BENCH) ./rmaopt

dist:
	scripts/dist $(VERSION)

check-install: dist
	scripts/check-install $(VERSION)

clean:
	rm -rf rmaopt dist
