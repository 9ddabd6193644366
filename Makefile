GO        ?= go
COMMIT    := $(shell git rev-parse --short=12 HEAD 2>/dev/null)
LDFLAGS   := -X github.com/techmd/techmd/internal/version.commit=$(COMMIT)
LINTER    := bin/golangci-lint@v2.15.0
NFPM      := bin/nfpm@v2.48.0
BENCH_DIR ?= tmp/bench
FUZZTIME  ?= 5m
FUZZJOBS  ?= 2

.PHONY: build demo test lint bench fuzz dist tools

build:
	@CGO_ENABLED=0 $(GO) build -trimpath -ldflags '$(LDFLAGS)' -o techmd ./cmd/techmd

demo: build
	@rm -rf tmp/book && mkdir -p tmp && cp -R testdata/demo tmp/book
	./techmd scan tmp/book

test:
	$(GO) test $(TESTFLAGS) ./...

lint: $(LINTER)
	$(GO) vet -tags manpages ./...
	$(LINTER) run ./...

bench: build
	$(GO) run ./bench -techmd ./techmd -dir '$(BENCH_DIR)' $(BENCH)
	$(if $(BENCH),,bench/headers.sh ./techmd '$(BENCH_DIR)')

fuzz:
	.ci/fuzz.sh $(FUZZTIME) $(FUZZJOBS)

dist: $(NFPM)
	packaging/dist.sh '$(LDFLAGS)' $(NFPM)

tools: $(LINTER) $(NFPM)

$(LINTER):
	GOBIN='$(CURDIR)/bin' $(GO) install github.com/golangci/golangci-lint/v2/cmd/$(@F)
	mv bin/golangci-lint $@

$(NFPM):
	GOBIN='$(CURDIR)/bin' $(GO) install github.com/goreleaser/nfpm/v2/cmd/$(@F)
	mv bin/nfpm $@
