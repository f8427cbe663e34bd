package cbsp_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/cbcodec/cbcodec/cbsp"
)

func TestPeriodScale(t *testing.T) {
	for code, seconds := range map[cbsp.Period]time.Duration{
		0: 0, 1: 1, 10: 10, 11: 12, 0x14: 30, 21: 35, 0x1a: 60, 38: 120, 39: 130, 86: 600, 87: 630, 186: 3600, 187: 0, 255: 0,
	} {
		if got, ok := code.Duration(); got != seconds*time.Second || ok != (seconds != 0) {
			t.Errorf("code %d is %v, %v; want %d s", code, got, ok, seconds)
		}
	}
	for code := cbsp.Period(1); code <= 186; code++ {
		d, _ := code.Duration()
		if got, err := cbsp.NewPeriod(d); got != code || err != nil {
			t.Errorf("%v is code %d, %v; want %d", d, got, err, code)
		}
	}
	for d, want := range map[time.Duration]cbsp.Period{-time.Hour: 1, 0: 1, 11 * time.Second: 11, 32 * time.Second: 20, math.MaxInt64: 186} {
		if _, err := cbsp.NewPeriod(d); err == nil || cbsp.NearestPeriod(d) != want {
			t.Errorf("%v: error %v, nearest %d; want %d", d, err, cbsp.NearestPeriod(d), want)
		}
	}
}

func TestRepetitionReadings(t *testing.T) {
	for units, octets := range map[time.Duration][2]cbsp.RepetitionPeriod{
		1: {1, 1}, 15: {15, 15}, 21: {0x0105, 0x0015}, 30: {0x010e, 0x001e}, 4095: {0xff0f, 0x0fff},
	} {
		for i, reading := range []cbsp.PeriodReading{cbsp.ReadingSplit, cbsp.ReadingOsmocom} {
			want := units * 1883 * time.Millisecond
			if got, err := cbsp.NewRepetitionPeriod(want, reading); got != octets[i] || err != nil {
				t.Errorf("%d units, %v: got %#x, %v", units, reading, uint16(got), err)
			}
			if got, err := octets[i].Duration(reading); got != want || err != nil {
				t.Errorf("%d units, %v: got %v, %v", units, reading, got, err)
			}
		}
	}
	for _, d := range []time.Duration{0, time.Minute, 4096 * cbsp.RepetitionUnit} {
		if _, err := cbsp.NewRepetitionPeriod(d, cbsp.ReadingSplit); err == nil {
			t.Errorf("%v is taken", d)
		}
	}
}

func TestStrings(t *testing.T) {
	for want, got := range map[string]any{
		"9.415s 56.49s, or 8m28.41s to Osmocom": fmt.Sprint(cbsp.RepetitionPeriod(5), cbsp.RepetitionPeriod(0x010e)),
		"56.49s to Osmocom":                     cbsp.RepetitionPeriod(0x001e),
		"RepetitionPeriod(0x0000)":              cbsp.RepetitionPeriod(0),
		"unlimited 1m0s Period(187)":            fmt.Sprint(cbsp.Unlimited, cbsp.Period(26), cbsp.Period(187)),
		"lai-or-lac-not-valid Cause(16)":        fmt.Sprint(cbsp.Cause(15), cbsp.Cause(16)),
		"normal-priority extended emergency":    fmt.Sprint(cbsp.Category(2), cbsp.ChannelIndicator(1), cbsp.BroadcastMessageType(1)),
		"data-lost overflow Discriminator(3)":   fmt.Sprint(cbsp.RecoveryIndication(1), cbsp.CountInfo(1), cbsp.Discriminator(3)),
		"310-410-23-1001":                       cbsp.ByCGI.Describe(someCell),
		"LAC 23 CI 1001":                        cbsp.ByLACAndCI.Describe(someCell),
		"CI 1001":                               cbsp.ByCI.Describe(someCell),
		"LAI 310-410-23":                        cbsp.ByLAI.Describe(someCell),
		"LAC 23":                                cbsp.ByLAC.Describe(someCell),
		"all cells":                             cbsp.AllCells.Describe(someCell),
	} {
		if fmt.Sprint(got) != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}
