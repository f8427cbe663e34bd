module github.com/cbcodec/cbcodec/bench

go 1.26.2

require (
	github.com/cbcodec/cbcodec v0.0.0
	github.com/free5gc/ngap v1.2.0
)

require (
	github.com/aclements/go-moremath v0.0.0-20210112150236-f10218a38794 // indirect
	github.com/free5gc/aper v1.1.1 // indirect
	github.com/pkg/errors v0.9.1 // indirect
	github.com/sirupsen/logrus v1.9.3 // indirect
	github.com/tim-ywliu/nested-logrus-formatter v1.3.2 // indirect
	golang.org/x/perf v0.0.0-20260908200009-22c9c6c9d4da // indirect
	golang.org/x/sys v0.48.0 // indirect
)

replace github.com/cbcodec/cbcodec => ..

tool golang.org/x/perf/cmd/benchstat
